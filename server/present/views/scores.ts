import type { Scores } from '../../../schema/api/analyses.ts';
import type { Cell, Chart, Column, Table, View } from '../../../schema/api/views.ts';
import { plural, printf } from '../../../schema/view/number.ts';
import { CURVE } from '../../campaign/analyses/scores.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { ELEVEN_POINTS } from '../../ir/measures/formulas.ts';
import { sortedIds } from '../../ir/order.ts';
import { direction } from '../../ir/statistics/correlation.ts';
import { SIGNIFICANCE } from '../../ir/statistics/significance.ts';
import { markFilled, TOP_TEN_COLUMNS, TOP_TEN_SHARES, topTenCells, withFilling } from './filled.ts';
import {
  columnsOf,
  headed,
  interpolationNote,
  measureLabel,
  runColumns,
  scopeOf,
  table,
  withSelection,
} from './table.ts';

type TaskScores = Scores['tasks'][number];
type RunScores = TaskScores['runs'][number];

const scorable = ({ tasks }: Scores) => tasks.filter(({ runs }) => runs.length > 0);

const topTenColumns = ({ filledWith }: Scores) => (filledWith ? columnsOf(TOP_TEN_COLUMNS) : []);

const isAboutJudging = (measure: string) => parseMeasure(measure).aboutJudging;

const judgingNote = (measure: string) =>
  `The figures for ${measure} say how fully a run was judged, not how good it is.`;

const isBelowBest = ({ pAgainstBest }: RunScores, measure: string) => (pAgainstBest[measure] ?? 1) < SIGNIFICANCE;

/** Only an arithmetic mean lies in the middle of its interval. */
function describeInterval(interval: number[] | null | undefined, mean: Scores['mean']): Cell {
  if (!interval) return null;
  const [low, high] = interval as [number, number];
  return mean === 'arithmetic' ? `±${printf((high - low) / 2, 3)}` : `${printf(low, 3)}–${printf(high, 3)}`;
}

function leaderboardTable(scores: Scores, task: TaskScores): Table {
  const { measures, mean } = scores;
  const { runs } = task;
  const about = runColumns(runs);
  const best = measures.map((measure) => Math.max(...runs.map((run) => run.scores[measure]!)));
  const columns = measures.flatMap((measure, index): Column[] => [
    { heading: measure, format: 'score', ...(!isAboutJudging(measure) && { best: best[index]! }) },
    { heading: `${measure} below the best`, format: 'mark' },
    { heading: '95% CI', format: 'count' },
  ]);
  const rows = runs.map((run) => [
    run.rank,
    ...about.cellsOf(run),
    ...measures.flatMap((measure, index) => [
      direction(best[index]! - run.scores[measure]!) === 0 ? best[index]! : run.scores[measure]!,
      isBelowBest(run, measure) ? '†' : '',
      describeInterval(run.intervals[measure], mean),
    ]),
    ...topTenCells(run.topTen),
  ]);
  const pairs = plural((runs.length * (runs.length - 1)) / 2, 'pair');
  const notes = [
    runs.length > 1 &&
      !measures.every(isAboutJudging) &&
      `†: significantly below the best on that measure (paired t-test, p < ${SIGNIFICANCE} after Holm's correction for ${pairs} of runs).`,
    `CI: confidence interval of the ${mean} mean over topics.`,
    ...measures.filter(isAboutJudging).map(judgingNote),
    interpolationNote(measures),
  ];
  return table(
    'leaderboard',
    `Runs ranked by ${measureLabel(measures[0]!, mean, false)} (${scopeOf(scores, task)})`,
    [...columnsOf({ Rank: 'count' }), ...about.columns, ...columns, ...topTenColumns(scores)],
    rows,
    notes.filter(Boolean).join(' '),
  );
}

/** All tasks in one table of bare numbers, for programs. */
export function plainScores(scores: Scores): Table[] {
  const { measures, level, mean, tasks } = scores;
  const plain = table(
    'leaderboard',
    `Scores (${level}, ${mean} mean)`,
    [
      ...columnsOf({ Task: 'text', Rank: 'count', Run: 'text', Group: 'text', Topics: 'count' }),
      ...headed(measures, 'score'),
      ...(scores.filledWith ? columnsOf(TOP_TEN_SHARES) : []),
    ],
    tasks.flatMap(({ task, topics, runs }) =>
      runs.map(({ run, group, rank, scores: own, topTen }) => [
        task,
        rank,
        run,
        group,
        topics,
        ...measures.map((measure) => own[measure]!),
        ...topTenCells(topTen),
      ]),
    ),
  );
  return markFilled(scores, [plain]);
}

export function perTopicTables(scores: Scores): Table[] {
  const { measures, level, tasks } = scores;
  const rows = tasks.flatMap(({ task, runs }) =>
    runs.flatMap(({ run, perTopic }) =>
      sortedIds(Object.keys(perTopic?.[measures[0]!] ?? {})).map((topic) => [
        task,
        run,
        topic,
        ...measures.map((measure) => perTopic![measure]![topic]!),
      ]),
    ),
  );
  const columns = [...headed(['Task', 'Run', 'Topic'], 'text'), ...headed(measures, 'score')];
  return markFilled(scores, rows.length > 0 ? [table('per-topic', `Scores by topic (${level})`, columns, rows)] : []);
}

function scoresChart(scores: Scores, task: TaskScores): Chart {
  const measure = scores.measures[0]!;
  const label = measureLabel(measure, scores.mean);
  return {
    id: 'intervals',
    title: `${label} of each run, with its 95% confidence interval (${scopeOf(scores, task)})`,
    kind: 'ranked',
    x: 'Rank',
    y: label,
    points: task.runs.map(({ run, group, scores: own, intervals }, index) => ({
      x: index + 1,
      y: own[measure]!,
      series: group,
      label: run,
      named: index === 0,
      ...(intervals[measure] && { span: intervals[measure] }),
    })),
  };
}

function readLead(others: readonly RunScores[], measure: string, topics: number): string {
  if (topics === 1) return 'One topic is too few to test the differences.';
  const below = others.filter((run) => isBelowBest(run, measure)).length;
  if (others.length === 1) return `It is ${below === 0 ? 'not ' : ''}significantly better than the other run.`;
  return `It is significantly better than ${below === 0 ? 'none' : below === others.length ? 'each' : below} of the ${plural(others.length, 'other run')}.`;
}

function readLeader({ measures: [measure], mean, tasks }: Scores, { task, topics, runs }: TaskScores): string[] {
  const [first, ...others] = runs;
  if (others.length === 0) return [];
  const tied = others.filter(({ rank }) => rank === 1).length;
  const verdict = isAboutJudging(measure!) ? judgingNote(measure!) : readLead(others, measure!, topics);
  return [
    `${tasks.length > 1 ? `${task}: ` : ''}${first!.run} has the highest ${measureLabel(measure!, mean, false)}, ${printf(first!.scores[measure!]!, 4)}${tied > 0 ? `, tied with ${plural(tied, 'other')}` : ''}. ${verdict}`,
  ];
}

export const scoresView = (scores: Scores): View => ({
  tables: [
    ...markFilled(
      scores,
      scorable(scores).map((task) => leaderboardTable(scores, task)),
    ),
    ...perTopicTables(scores),
  ],
  charts: markFilled(
    scores,
    scorable(scores).map((task) => scoresChart(scores, task)),
  ),
  reading: withFilling(
    scores,
    withSelection(
      scores.selection,
      scorable(scores).flatMap((task) => readLeader(scores, task)),
    ),
  ),
});

const CURVES_DRAWN = 8;

/** Runs come in rank order. */
export const firstOfEachGroup = <Run extends { group: string }>(runs: readonly Run[]): Run[] =>
  runs.filter((run, index) => runs.findIndex(({ group }) => group === run.group) === index);

/** `scores` must hold the measures of CURVE. */
export const recallPrecisionCharts = (scores: Scores): Chart[] =>
  markFilled(
    scores,
    scorable(scores).map((task): Chart => {
      const drawn = firstOfEachGroup(task.runs).slice(0, CURVES_DRAWN);
      return {
        id: 'recall-precision',
        title: `Recall and precision (${scopeOf(scores, task)})`,
        kind: 'lines',
        x: 'Recall',
        y: 'Interpolated precision',
        points: drawn.flatMap((run) =>
          ELEVEN_POINTS.map((x, index) => ({ x, y: run.scores[CURVE[index]!]!, series: run.run })),
        ),
        note: `The best run by ${scores.measures[0]} of each of the top ${plural(drawn.length, 'group')}. Interpolation as in trec_eval 10.`,
      };
    }),
  );
