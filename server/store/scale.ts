/** The grade scale, and the codes by which the log names its grades. */
import type { Grade } from '../../schema/api/campaign.ts';
import type { Campaign } from './campaign.ts';

export interface CodedGrade extends Grade {
  code: string;
  merged: string[];
}

export const readScale = (campaign: Campaign): Grade[] =>
  campaign.all('SELECT label, gain, level, description FROM grade ORDER BY position');

export const readCodedScale = (campaign: Campaign): CodedGrade[] =>
  campaign
    .all<Grade & { code: string; merged: string }>(
      'SELECT label, gain, level, description, code, merged FROM grade ORDER BY position',
    )
    .map((grade) => ({ ...grade, merged: JSON.parse(grade.merged) }));

export const codesOf = ({ code, merged }: CodedGrade): string[] => [code, ...merged];

const readLabels = (campaign: Campaign): ReadonlyMap<string, string> =>
  new Map(readCodedScale(campaign).flatMap((grade) => codesOf(grade).map((code) => [code, grade.label])));

export const labelsByCode = (campaign: Campaign): ReadonlyMap<string, string> => campaign.once(readLabels);

/** The label itself where it has never been a code, so that the file stays easy to read. */
export function unusedCode(campaign: Campaign, label: string): string {
  const isTaken = (code: string) => campaign.value('SELECT 1 FROM grade_code WHERE code = ?', code) !== undefined;
  let code = label;
  for (let number = 2; isTaken(code); number++) code = `${label}~${number}`;
  return code;
}

export function registerCodes(campaign: Campaign, scale: readonly CodedGrade[]): void {
  for (const { code } of scale) campaign.run('INSERT OR IGNORE INTO grade_code VALUES (?)', code);
}

export function writeScale(campaign: Campaign, scale: readonly CodedGrade[]): void {
  campaign.run('DELETE FROM grade');
  for (const [position, { label, gain, level, description, code, merged }] of scale.entries())
    campaign.run(
      'INSERT INTO grade VALUES (?, ?, ?, ?, ?, ?, ?)',
      position,
      label,
      gain,
      level,
      description,
      code,
      JSON.stringify(merged),
    );
}

/** Which of these codes the judgments that count make use of. */
export const codesInUse = (campaign: Campaign, codes: readonly string[]): string[] =>
  codes.filter((code) => campaign.value('SELECT 1 FROM current_judgment WHERE grade = ? LIMIT 1', code));

export const lastBatchWithCode = (campaign: Campaign, code: string): number =>
  campaign.value<number>('SELECT batch FROM current_judgment WHERE grade = ? ORDER BY seq DESC LIMIT 1', code) ?? 0;

export const codesOffScale = (campaign: Campaign): string[] => {
  const labels = labelsByCode(campaign);
  return campaign.column<string>('SELECT code FROM grade_code').filter((code) => !labels.has(code));
};
