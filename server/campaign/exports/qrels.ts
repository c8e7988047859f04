import type { Grade, QrelsRequest } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { qrelsLine, sampledLine } from '../../formats/qrels.ts';
import { parseLanguages } from '../../ir/language.ts';
import { Refusal } from '../../ir/refusal.ts';
import { isRelevant, levelNumber, type Scale } from '../../ir/scale.ts';
import { parseVariant } from '../../ir/variants.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isJudgedInPart } from '../state/judged-in-part.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { describeEmptyRigidLevel } from '../state/tally.ts';
import {
  checkComplete,
  type JudgedDocument,
  type Judgments,
  judgedDocuments,
  within,
  withoutLanguage,
} from './final-judgments.ts';

export function qrelsText(
  scale: Scale,
  judgments: Judgments,
  { level = 'graded', format = 'trec' }: QrelsRequest,
): string {
  const graded = (grade: Grade) => (format === 'ntcireval' ? levelNumber(scale, grade) : grade.gain);
  const valueFor = (grade: Grade) => (level === 'graded' ? graded(grade) : Number(isRelevant(grade, level)));
  const lineFor = (topic: string, { document, grade, place }: JudgedDocument) => {
    if (format !== 'sampled') return grade ? qrelsLine(format, topic, document, grade, valueFor(grade)) : '';
    return place ? sampledLine(topic, document, place.stratum, place.drawn && grade ? valueFor(grade) : undefined) : '';
  };
  return [...judgments].flatMap(([topic, judged]) => judged.map((entry) => lineFor(topic, entry))).join('');
}

export const exportQrels = (campaign: Campaign, request: QrelsRequest): { text: string; warnings: Message[] } =>
  withSnapshot(campaign, (snapshot) => {
    const languages = request.lang ? parseLanguages(request.lang) : null;
    const absent = languages?.find((lang) => !snapshot.languages.includes(lang));
    if (absent && snapshot.languages.length === 0) throw new Refusal(problem('no-languages', { lang: absent }));
    if (absent)
      throw new Refusal(`No document is known to be in ${absent}. The campaign has ${snapshot.languages.join(', ')}.`);
    const variant = parseVariant(request.variant ?? 'F');
    const { judgments, tally } = judgedDocuments(snapshot, variant, request.format === 'sampled');
    const warnings = checkComplete(tally, languages ? withoutLanguage(judgments) : 0, request.partial);
    if (variant.labels?.role === 'model')
      warnings.push(`These are the labels of the model ${variant.labels.name}, not judgments. The file cannot say so.`);
    if (request.level === 'rigid' || request.minRigid)
      warnings.push(...describeEmptyRigidLevel(snapshot.scale, tally.labels));
    if (isJudgedInPart(snapshot) && request.format !== 'sampled') warnings.push(problem('sample-in-plain-qrels'));
    const text = qrelsText(snapshot.scale, within(judgments, languages, request.minRigid), request);
    return { text, warnings: text === '' ? [...warnings, 'There are no final judgments to export.'] : warnings };
  });
