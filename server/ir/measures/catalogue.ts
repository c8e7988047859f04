import { Refusal } from '../refusal.ts';
import * as formulas from './formulas.ts';
import { extendedInferredAP, inferredNdcg } from './inferred.ts';
import { condense, type TopicQrels } from './judged-ranking.ts';

export interface Measure {
  /** The canonical name, which parses back. */
  name: string;
  score: formulas.Formula;
  /** Whether documents that are not relevant can change the score. If not, a study skips them. */
  seesNonrelevant: boolean;
  /** Whether it says how fully a run was judged, so that no value of it is the best. */
  aboutJudging: boolean;
  /** Whether it estimates from the sample alone, and needs its strata. */
  infers?: true | undefined;
}

type Parameter = 'none' | 'depth' | 'optional depth' | 'optional persistence' | 'recall';

interface Family {
  /** The canonical name, then other spellings. */
  names: [string, ...string[]];
  takes: Parameter;
  make(value: number): formulas.Formula;
  seesNonrelevant?: true;
  aboutJudging?: true;
  infers?: true;
}

const FAMILIES: Family[] = [
  { names: ['AP', 'MAP', 'map_cut'], takes: 'optional depth', make: formulas.averagePrecision },
  { names: ['P', 'precision'], takes: 'depth', make: formulas.precision },
  { names: ['recall', 'R'], takes: 'depth', make: formulas.recall },
  { names: ['R-precision', 'Rprec', 'R-prec'], takes: 'none', make: () => formulas.rPrecision },
  { names: ['RR', 'MRR', 'recip_rank'], takes: 'optional depth', make: formulas.reciprocalRank },
  { names: ['success'], takes: 'depth', make: formulas.success },
  { names: ['bpref'], takes: 'none', make: () => formulas.bpref, seesNonrelevant: true },
  { names: ['infAP'], takes: 'none', make: () => formulas.inferredAP, seesNonrelevant: true },
  { names: ['xinfAP'], takes: 'optional depth', make: extendedInferredAP, seesNonrelevant: true, infers: true },
  { names: ['infNDCG'], takes: 'optional depth', make: inferredNdcg, seesNonrelevant: true, infers: true },
  { names: ['RBP'], takes: 'optional persistence', make: formulas.rbp },
  {
    names: ['RBP-residual', 'rbp_resid'],
    takes: 'optional persistence',
    make: formulas.rbpResidual,
    seesNonrelevant: true,
    aboutJudging: true,
  },
  { names: ['nDCG', 'MSnDCG', 'ndcg_cut'], takes: 'optional depth', make: formulas.ndcg },
  { names: ['Q', 'Q-measure'], takes: 'none', make: () => formulas.qMeasure },
  { names: ['nERR'], takes: 'optional depth', make: formulas.nerr },
  { names: ['judged'], takes: 'depth', make: formulas.judged, seesNonrelevant: true, aboutJudging: true },
  {
    names: ['iP', 'iprec', 'iprec_at_recall'],
    takes: 'recall',
    make: (point) => formulas.interpolatedPrecision(point, 10),
  },
  { names: ['iP-v9'], takes: 'recall', make: (point) => formulas.interpolatedPrecision(point, 9) },
  { names: ['11pt', '11pt_avg'], takes: 'none', make: () => formulas.pointAverage(formulas.ELEVEN_POINTS, 10) },
  { names: ['11pt-v9'], takes: 'none', make: () => formulas.pointAverage(formulas.ELEVEN_POINTS, 9) },
];

const isDepth = (value: number) => Number.isInteger(value) && value > 0;

const PARAMETERS: Record<Parameter, { usage: string; accepts(value: number): boolean; fallback?: number }> = {
  none: { usage: '', accepts: () => false, fallback: 0 },
  depth: { usage: '@10', accepts: isDepth },
  'optional depth': { usage: '[@10]', accepts: isDepth, fallback: Infinity },
  'optional persistence': { usage: '[@0.9]', accepts: (value) => value > 0 && value < 1, fallback: 0.9 },
  recall: { usage: '@0.5', accepts: (value) => value >= 0 && value <= 1 },
};

const usageOf = ({ names, takes }: Family) => names[0] + PARAMETERS[takes].usage;

/** Every grade that is relevant at the level gains 1. */
function withBinaryGains({ name, score, ...traits }: Measure): Measure {
  const flattened = new WeakMap<TopicQrels, TopicQrels>();
  return {
    name: `binary-${name}`,
    score(ranking, qrels) {
      if (!flattened.has(qrels))
        flattened.set(qrels, { ...qrels, ideal: new Int32Array(qrels.ideal.length).fill(1), scaleMax: 1 });
      const grades = ranking.grades.subarray(0, ranking.count).map((grade) => Math.min(grade, 1));
      return score({ ...ranking, grades }, flattened.get(qrels)!);
    },
    ...traits,
  };
}

function parseAfterPrefix(text: string): Measure {
  const measure = parseMeasure(text);
  if (measure.infers) throw new Refusal(`${measure.name} has no binary or condensed form.`, 'usage');
  return measure;
}

export function parseMeasure(text: string): Measure {
  if (/^binary[-:]./i.test(text)) return withBinaryGains(parseAfterPrefix(text.slice('binary-'.length)));
  const condensed = /^condensed[-:](.+)$|^(.+)'$/i.exec(text);
  if (condensed) {
    const { name, score, aboutJudging } = parseAfterPrefix(condensed[1] ?? condensed[2]!);
    return {
      name: `condensed-${name}`,
      score: (ranking, qrels) => score(condense(ranking), qrels),
      seesNonrelevant: true,
      aboutJudging,
    };
  }
  const [, word = '', parameter] = /^(.*?)(?:[@_.](\d*\.?\d+))?$/.exec(text) ?? [];
  const family = FAMILIES.find(({ names }) => names.some((name) => name.toLowerCase() === word.toLowerCase()));
  if (!family) {
    const offered = FAMILIES.map(usageOf).join(', ');
    throw new Refusal(
      `There is no measure "${text}". Choose from ${offered}; any may follow "binary-" or "condensed-".`,
      'usage',
    );
  }
  const { accepts, fallback } = PARAMETERS[family.takes];
  const value = parameter === undefined ? fallback : Number(parameter);
  if (value === undefined || (parameter !== undefined && !accepts(value))) {
    throw new Refusal(`"${text}" is not a measure. Write it like ${usageOf(family)}.`, 'usage');
  }
  return {
    name: family.names[0] + (parameter === undefined ? '' : `@${value}`),
    score: family.make(value),
    seesNonrelevant: family.seesNonrelevant ?? false,
    aboutJudging: family.aboutJudging ?? false,
    infers: family.infers,
  };
}
