import type { PoolReport, Steered } from '../../../schema/api/pool.ts';
import type { Table, View } from '../../../schema/api/views.ts';
import { changedGradesLine } from '../../../schema/view/changed-grade.ts';
import { DEPTH_STATES, explainDepth, shortPercent } from '../../../schema/view/deepening.ts';
import { plural, printf, thousands } from '../../../schema/view/number.ts';
import { sum } from '../../ir/collections.ts';
import { USUAL_STEP } from '../../ir/deepening.ts';
import { LANGUAGE_LETTERS } from '../../ir/language.ts';
import { sortedIds } from '../../ir/order.ts';
import { columnsOf, headed, table } from './table.ts';

/** The papers' letter for a language, or its code. */
export const letterOf = (lang: string): string => [...LANGUAGE_LETTERS].find(([, code]) => code === lang)?.[0] ?? lang;

/** Japanese before English, as in Kuriyama et al. */
export function inPaperOrder(languages: Iterable<string>): string[] {
  const sorted = sortedIds(languages);
  const lettered = [...LANGUAGE_LETTERS.values()].filter((lang) => sorted.includes(lang));
  return [...lettered, ...sorted.filter((lang) => !lettered.includes(lang))];
}

/** Adds to a table's note what its words mean, and the languages behind headings such as J1 and E(P). */
export function withKey(shown: Table, key: string): Table {
  const languages = [...LANGUAGE_LETTERS]
    .filter(([letter]) => shown.columns.some(({ heading }) => new RegExp(`^${letter}[1(]`).test(heading)))
    .map(([letter, lang]) => `${letter} counts documents in ${lang}`);
  const letters = languages.length > 0 ? ` In the headings, ${languages.join(', ')}.` : '';
  return { ...shown, note: `${shown.note} ${key}${letters}` };
}

export const POOL_KEY =
  'Depth is how many documents are taken from each run. A work is a document with its translations (its counterparts), if any.';

export function poolTable({ topics, sample, settings }: PoolReport): Table {
  const languages = inPaperOrder(topics.flatMap(({ expanded }) => Object.keys(expanded ?? {})));
  const headings = ['1', '2'].flatMap((stage) => languages.map((lang) => letterOf(lang) + stage));
  const rows = topics.map(({ topic, depth, size, direct, expanded, sampled, state }) => [
    topic,
    depth,
    ...[direct, expanded].flatMap((counts) => languages.map((lang) => counts?.[lang] ?? 0)),
    size,
    ...(sampled === undefined ? [] : [sampled]),
    ...(state ? [DEPTH_STATES[state]] : []),
  ]);
  const byLanguage =
    languages.length > 0 ? ' 1: documents pooled directly. 2: with the counterparts of all pooled documents.' : '';
  return table(
    'pool',
    'Pool sizes',
    [
      ...columnsOf({ Topic: 'text', X: 'count' }),
      ...headed([...headings, 'P', ...(sample ? ['Sampled'] : [])], 'count'),
      ...headed(settings.minYield === undefined ? [] : ['State'], 'text'),
    ],
    rows,
    `X: depth.${byLanguage} P: works.`,
  );
}

/** How a pool saves judgments, if it does. */
export function savingOf({ settings: { depth, minDepth, step = USUAL_STEP, minYield }, sample }: PoolReport): string[] {
  if (minYield !== undefined)
    return [
      `A topic starts at depth ${minDepth} and goes ${step} deeper, up to ${depth}, while at least ${shortPercent(minYield)} of its last layer is relevant.`,
    ];
  if (!sample) return [];
  const strata = sample.strata.map(
    ({ depth: last, rate, works, sampled }, index) =>
      `${shortPercent(rate)} of ranks ${(sample.strata[index - 1]?.depth ?? 0) + 1} to ${last} (${thousands(sampled)} of ${plural(works, 'work')})`,
  );
  return [`The sample, drawn with seed ${sample.seed}, is ${strata.join(' and ')}.`];
}

function outlook({ unjudged, mostUnjudged = 0, secondsPerWork, sample }: PoolReport): string[] {
  const hoursFor = (works: number) => printf((2 * works * secondsPerWork) / 3600, 1);
  const undrawn = sum(sample?.strata.map(({ works, sampled }) => works - sampled) ?? []) - (sample?.gradedOutside ?? 0);
  return [
    mostUnjudged > unjudged &&
      `If no topic runs dry, the works to judge rise to ${thousands(mostUnjudged)}, and the hours to ${hoursFor(mostUnjudged)}.`,
    undrawn > 0 && `The whole pool would take ${hoursFor(unjudged + undrawn)} hours.`,
    sample?.gradedOutside &&
      `${plural(sample.gradedOutside, 'work')} with a grade, but not drawn, will not enter xinfAP and infNDCG.`,
  ].filter((line) => typeof line === 'string');
}

export function poolView(report: PoolReport): View {
  const { works, runs, topics, unjudged, hours, secondsPerWork } = report;
  const effort = `${plural(unjudged, 'work')} still to judge: about ${printf(hours, 1)} hours in all, with two assessors to a topic and ${printf(secondsPerWork, 0)} seconds a work.`;
  return {
    tables: [withKey(poolTable(report), POOL_KEY)],
    charts: [],
    reading: [
      `${plural(works, 'work')} from ${plural(runs.length, 'run')}, over ${plural(topics.length, 'topic')}.`,
      ...savingOf(report),
      ...(unjudged > 0 ? [effort] : []),
      ...outlook(report),
      ...changedGradesLine(report.finalGradesChanged),
    ],
  };
}

export const depthTable = (topics: Steered['topics']): Table =>
  table(
    'depths',
    'Yield by depth',
    { Topic: 'text', Depth: 'count', 'Relevant in each layer': 'text', State: 'text' },
    topics.map((topic) => [
      topic.topic,
      topic.depth,
      topic.layers.map(({ relevant, works }) => `${relevant}/${works}`).join(' '),
      explainDepth(topic),
    ]),
  );
