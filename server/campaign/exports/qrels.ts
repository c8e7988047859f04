import type { Grade, QrelsRequest } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { qrelsLine } from '../../formats/qrels.ts';
import { parseLanguages } from '../../ir/language.ts';
import { Refusal } from '../../ir/refusal.ts';
import { isRelevant, levelNumber, type Scale } from '../../ir/scale.ts';
import { parseVariant } from '../../ir/variants.ts';
import type { Campaign } from '../../store/campaign.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { describeEmptyRigidLevel } from '../state/tally.ts';
import { checkComplete, type Judgments, judgedDocuments, within, withoutLanguage } from './final-judgments.ts';

export function qrelsText(
  scale: Scale,
  judgments: Judgments,
  { level = 'graded', format = 'trec' }: QrelsRequest,
): string {
  const graded = (grade: Grade) => (format === 'ntcireval' ? levelNumber(scale, grade) : grade.gain);
  return [...judgments]
    .flatMap(([topic, judged]) =>
      judged.map(({ document, grade }) =>
        grade
          ? qrelsLine(
              format,
              topic,
              document,
              grade,
              level === 'graded' ? graded(grade) : Number(isRelevant(grade, level)),
            )
          : '',
      ),
    )
    .join('');
}

export const exportQrels = (campaign: Campaign, request: QrelsRequest): { text: string; warnings: Message[] } =>
  withSnapshot(campaign, (snapshot) => {
    const languages = request.lang ? parseLanguages(request.lang) : null;
    const absent = languages?.find((lang) => !snapshot.languages.includes(lang));
    if (absent && snapshot.languages.length === 0) throw new Refusal(problem('no-languages', { lang: absent }));
    if (absent)
      throw new Refusal(`No document is known to be in ${absent}. The campaign has ${snapshot.languages.join(', ')}.`);
    const variant = parseVariant(request.variant ?? 'F');
    const { judgments, tally } = judgedDocuments(snapshot, variant);
    const warnings = checkComplete(tally, languages ? withoutLanguage(judgments) : 0, request.partial);
    if (variant.labels?.role === 'model')
      warnings.push(`These are the labels of the model ${variant.labels.name}, not judgments. The file cannot say so.`);
    if (request.level === 'rigid' || request.minRigid)
      warnings.push(...describeEmptyRigidLevel(snapshot.scale, tally.labels));
    const text = qrelsText(snapshot.scale, within(judgments, languages, request.minRigid), request);
    return { text, warnings: text === '' ? [...warnings, 'There are no final judgments to export.'] : warnings };
  });
