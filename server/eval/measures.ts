/** trec_eval's names, parameters, order and averaging, over the shared formulas. */

import { printf } from '../../schema/view/number.ts';
import * as formulas from '../ir/measures/formulas.ts';
import { extendedInferredAP, inferredNdcg } from '../ir/measures/inferred.ts';
import type { JudgedRanking } from '../ir/measures/judged-ranking.ts';
import { Refusal } from '../ir/refusal.ts';
import * as extras from './formulas.ts';

const { countInTop, share } = formulas;

export interface TrecMeasure {
  name: string;
  score: formulas.Formula;
  summary: 'mean' | 'total' | 'geometric' | 'topics' | 'runid' | 'none';
  /** Whether a ranking of the relevant documents alone gives the same score, and sooner. */
  needsOnlyRelevant?: boolean;
  /** What is printed for a topic in place of the score. */
  text?(ranking: JudgedRanking): string;
  /** It estimates from a sample, and needs the strata. */
  infers?: true;
}

export interface MeasureSettings {
  version: formulas.TrecEvalVersion;
  /** The number of documents in the collection, which only `utility` uses. */
  collectionSize?: number;
  /** Where rankings are cut. */
  depth?: number;
}

type Expand = (name: string, parameters: string | undefined, settings: MeasureSettings) => TrecMeasure[];

const improper = (name: string, parameters: string, example: string) =>
  new Refusal(`"${name}.${parameters}" has improper parameters. Write it like ${name}${example}.`, 'usage');

const plain =
  (score: formulas.Formula, summary: TrecMeasure['summary'] = 'mean'): Expand =>
  (name, parameters) => {
    if (parameters !== undefined) throw improper(name, parameters, '');
    return [{ name, score, summary }];
  };

function numbers(name: string, parameters: string, pattern: RegExp, example: string, parse = Number.parseFloat) {
  const words = parameters.split(',');
  const values = words.map((word) => parse(word)).sort((a, b) => a - b);
  if (!words.every((word) => pattern.test(word)) || new Set(values).size < values.length) {
    throw improper(name, parameters, example);
  }
  return values;
}

/** trec_eval drops a cutoff's fraction. */
const cutoffs = (name: string, parameters: string) =>
  numbers(name, parameters, /^0*[1-9]\d*(\.\d+)?$/, '.5,10', Number.parseInt);

const CUTOFFS = [5, 10, 15, 20, 30, 100, 200, 500, 1000];

const atCutoffs =
  (make: (depth: number) => formulas.Formula, usual = CUTOFFS): Expand =>
  (name, parameters) =>
    (parameters === undefined ? usual : cutoffs(name, parameters)).map((depth) => ({
      name: `${name}_${depth}`,
      score: make(depth),
      summary: 'mean',
    }));

const points = (name: string, parameters: string | undefined, usual = formulas.ELEVEN_POINTS) =>
  parameters === undefined ? usual : numbers(name, parameters, /^\d*\.?\d+$/, '.0.2,0.5');

/** As many numbers as `usual` has, in the order given. */
function weights(name: string, parameters: string | undefined, usual: number[]): number[] {
  if (parameters === undefined) return usual;
  const words = parameters.split(',');
  if (words.length !== usual.length || !words.every((word) => /^[-+]?\d*\.?\d+$/.test(word)))
    throw improper(name, parameters, `.${usual}`);
  return words.map(Number);
}

const named = (name: string, parameters: string | undefined, score: formulas.Formula): TrecMeasure[] => [
  { name: parameters === undefined ? name : `${name}_${parameters}`, score, summary: 'mean' },
];

const withSettings =
  (make: (persistence: number, gains?: formulas.Gains) => formulas.Formula): Expand =>
  (name, parameters) => {
    let persistence = 0.9;
    const gains = new Map<number, number>();
    for (const setting of parameters?.split(',') ?? []) {
      const [, key, value] = /^(p|\d+)=(\d*\.?\d+)$/.exec(setting) ?? [];
      if (key === undefined) throw improper(name, parameters ?? '', name.startsWith('rbp') ? '.p=0.8' : '.1=1,2=3');
      if (key === 'p') persistence = Number(value);
      else gains.set(Number(key), Number(value));
    }
    return named(name, parameters, make(persistence, gains.size > 0 ? gains : undefined));
  };

const withGains = (make: (gains?: formulas.Gains) => formulas.Formula) => withSettings((_, gains) => make(gains));

/** trec_eval floors each score, where Sakai's geometric mean shifts it. */
export const LOG_FLOOR = Math.log(0.00001);

const geometric = (score: formulas.Formula) =>
  plain((ranking, qrels) => Math.max(Math.log(score(ranking, qrels)), LOG_FLOOR), 'geometric');

const MULTIPLES = [0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2];

const inferring =
  (make: (depth?: number) => formulas.Formula): Expand =>
  (name, parameters, settings) =>
    plain(make(settings.depth))(name, parameters, settings).map((measure) => ({ ...measure, infers: true }));

/** In the order in which trec_eval prints them. */
const MEASURES = new Map<string, Expand>([
  ['runid', plain(() => 0, 'runid')],
  ['num_q', plain(() => 1, 'topics')],
  ['num_ret', plain(({ length }) => length, 'total')],
  ['num_rel', plain((_, { relevant }) => relevant, 'total')],
  ['num_rel_ret', plain((ranking, { threshold }) => countInTop(ranking, threshold, Infinity), 'total')],
  ['map', plain(formulas.averagePrecision())],
  ['gm_map', geometric(formulas.averagePrecision())],
  ['Rprec', plain(formulas.rPrecision)],
  ['bpref', plain(formulas.bpref)],
  ['recip_rank', plain(formulas.reciprocalRank())],
  [
    'iprec_at_recall',
    (name, parameters, { version }) =>
      points(name, parameters).flatMap((point) =>
        named(name, printf(point, 2), formulas.interpolatedPrecision(point, version)),
      ),
  ],
  ['P', atCutoffs(formulas.precision)],
  [
    'relstring',
    (name, parameters) => {
      const depth = Math.max(0, Math.trunc(weights(name, parameters, [10])[0]!));
      const text = (ranking: JudgedRanking) => extras.gradeString(ranking, depth);
      return named(name, parameters, () => 0).map((measure) => ({ ...measure, summary: 'none', text }));
    },
  ],
  ['recall', atCutoffs(formulas.recall)],
  ['infAP', plain(formulas.inferredAP)],
  ['gm_bpref', geometric(formulas.bpref)],
  [
    'Rprec_mult',
    (name, parameters) =>
      points(name, parameters, MULTIPLES).flatMap((multiple) =>
        named(name, printf(multiple, 2), extras.precisionAtMultiple(multiple)),
      ),
  ],
  [
    'utility',
    (name, parameters, { collectionSize = 0 }) =>
      named(name, parameters, extras.utility(weights(name, parameters, [1, -1, 0, 0]), collectionSize)),
  ],
  [
    '11pt_avg',
    (name, parameters, { version }) =>
      named(name, parameters, formulas.pointAverage(points(name, parameters), version)),
  ],
  ['binG', plain(extras.binaryG)],
  ['G', withGains(extras.gradedG)],
  ['dcg', withGains((gains) => (ranking) => formulas.dcg(ranking, Infinity, gains))],
  ['ideal_dcg', withGains((gains) => (_, qrels) => formulas.idealDcg(formulas.idealGains(qrels, gains), Infinity))],
  ['ndcg', withGains((gains) => formulas.ndcg(Infinity, gains))],
  ['ndcg_rel', withGains(extras.ndcgAtRelevant)],
  ['Rndcg', withGains(extras.ndcgAtLevels)],
  ['ndcg_cut', atCutoffs(formulas.ndcg)],
  ['map_cut', atCutoffs(formulas.averagePrecision)],
  ['relative_P', atCutoffs(extras.relativePrecision)],
  ['success', atCutoffs(formulas.success, [1, 5, 10])],
  ['set_P', plain(extras.ofSet((found, retrieved) => share(found, retrieved)))],
  ['set_relative_P', plain(extras.ofSet((found, retrieved, relevant) => share(found, Math.min(retrieved, relevant))))],
  ['set_recall', plain(extras.ofSet((found, _, relevant) => share(found, relevant)))],
  ['set_map', plain(extras.ofSet((found, retrieved, relevant) => share(found * found, retrieved * relevant)))],
  ['set_F', (name, parameters) => named(name, parameters, extras.setF(weights(name, parameters, [1])[0]!))],
  [
    'num_nonrel_judged_ret',
    plain(
      (ranking, { threshold }) => countInTop(ranking, 0, Infinity) - countInTop(ranking, threshold, Infinity),
      'total',
    ),
  ],
  ['yaap', plain(extras.yaap)],
  ['rbp', withSettings(formulas.rbp)],
  ['rbp_resid', withSettings(formulas.rbpResidual)],
  ['unj', atCutoffs(formulas.unjudged, [5, 10, 20])],
  ['Q', plain(formulas.qMeasure)],
  ['xinfAP', inferring(extendedInferredAP)],
  ['infNDCG', inferring(inferredNdcg)],
]);

const NAMES = [...MEASURES.keys()];

function nicknames(version: formulas.TrecEvalVersion): Map<string, string[]> {
  const through = (last: string) => NAMES.slice(0, NAMES.indexOf(last) + 1);
  const onlyByName = [
    'dcg',
    'ideal_dcg',
    'yaap',
    'Q',
    'xinfAP',
    'infNDCG',
    ...(version === 9 ? ['rbp', 'rbp_resid', 'unj'] : []),
  ];
  return new Map([
    ['official', through('P')],
    ['set', [...through('num_rel_ret'), 'utility', ...NAMES.filter((name) => name.startsWith('set_'))]],
    ['all_trec', NAMES.filter((name) => !onlyByName.includes(name))],
  ]);
}

const OF_RELEVANT_ONLY = [
  'num_rel_ret',
  'map',
  'gm_map',
  'Rprec',
  'iprec_at_recall',
  'P',
  'recall',
  '11pt_avg',
  'map_cut',
];

export function parseTrecMeasures(requests: readonly string[], settings: MeasureSettings): TrecMeasure[] {
  const sets = nicknames(settings.version);
  const wanted = new Map<string, string | undefined>();
  for (const request of requests.length > 0 ? requests : ['official']) {
    const [, word = '', parameters] = /^([^.]*)(?:\.(.*))?$/s.exec(request) ?? [];
    if (!sets.has(request) && !MEASURES.has(word)) {
      throw new Refusal(`eval does not have the measure "${word}". It has ${[...sets.keys(), ...NAMES].join(', ')}.`);
    }
    // trec_eval keeps the first parameters given for a measure, and drops any later ones.
    for (const name of sets.get(request) ?? [word]) wanted.set(name, wanted.get(name) ?? parameters);
  }
  return [...MEASURES]
    .filter(([name]) => wanted.has(name))
    .flatMap(([name, expand]) =>
      expand(name, wanted.get(name), settings).map((measure) => ({
        ...measure,
        needsOnlyRelevant: OF_RELEVANT_ONLY.includes(name),
      })),
    );
}
