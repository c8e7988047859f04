import type { Agreement, PairAgreement } from '../../../schema/api/analyses.ts';
import type { View } from '../../../schema/api/views.ts';
import { plural, printf } from '../../../schema/view/number.ts';
import { trustView } from './model-trust.ts';
import { columnsOf, headed, table } from './table.ts';

const COLUMNS = {
  Assessors: 'text',
  Items: 'count',
  'Left out': 'count',
  Disagreements: 'count',
  Kappa: 'score',
  Linear: 'score',
  Quadratic: 'score',
  Rigid: 'score',
  Relaxed: 'score',
  'Overlap rigid': 'score',
  'Overlap relaxed': 'score',
} as const;

const readAlpha = (alpha: Agreement['alpha']) =>
  `Krippendorff's ordinal alpha is ${alpha.value === null ? 'n/a' : printf(alpha.value, 4)}, for ${plural(alpha.assessors, 'person', 'people')} on ${plural(alpha.items, 'work')}; ${plural(alpha.leftOut, 'work')} with one grade left out.`;

export function agreementView(agreement: Agreement): View {
  const { pairs, modelsAgainstFinal, models, grades, alpha, topics, changedAfterSeeing } = agreement;
  const notBlind =
    changedAfterSeeing > 0
      ? [
          `Agreement is measured on blind grades. It leaves out ${plural(changedAfterSeeing, 'grade')} given or changed after seeing another's.`,
        ]
      : [];
  const all = [...pairs, ...modelsAgainstFinal];
  if (all.length === 0)
    return {
      tables: [],
      charts: [],
      reading: ['No two assessors have graded the same work yet, so there is no agreement to measure.', ...notBlind],
    };
  const namesOf = ({ assessors }: PairAgreement) =>
    assessors.map((name) => (models.includes(name) ? `${name} (model)` : name));
  const row = (pair: PairAgreement) => [
    namesOf(pair).join(', '),
    pair.items,
    pair.leftOut,
    pair.disagreements,
    pair.kappa,
    pair.linear,
    pair.quadratic,
    pair.rigid,
    pair.relaxed,
    pair.overlap.rigid,
    pair.overlap.relaxed,
  ];
  const trust = trustView(agreement);
  return {
    tables: [
      ...trust.tables,
      table(
        'pairs',
        'Agreement between assessors',
        { ...COLUMNS, Alpha: 'score' },
        all.map((pair) => [...row(pair), pair.alpha]),
        "Cohen's kappa: plain, weighted, and on each binary cut. Alpha: Krippendorff's, ordinal. Left out: works of shared topics that only one of the two graded, or that one could not judge.",
      ),
      table(
        'confusion',
        'Confusion matrices',
        [...columnsOf({ Rows: 'text', Columns: 'text', Grade: 'text' }), ...headed(grades, 'count')],
        all.flatMap((pair) => pair.confusion.map((counts, grade) => [...namesOf(pair), grades[grade]!, ...counts])),
      ),
      table(
        'per-topic',
        'Agreement by topic',
        { Topic: 'text', ...COLUMNS, Alpha: 'score' },
        topics.flatMap((topic) => topic.pairs.map((pair) => [topic.topic, ...row(pair), topic.alpha.value])),
      ),
    ],
    charts: trust.charts,
    reading: [...trust.reading, ...(alpha.items === 0 ? [] : [readAlpha(alpha)]), ...notBlind],
  };
}
