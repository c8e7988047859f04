import type { Study, TaskStudy } from '../../../schema/api/analyses.ts';
import type { Column, Table, View } from '../../../schema/api/views.ts';
import { plural, printf } from '../../../schema/view/number.ts';
import { range, sum } from '../../ir/collections.ts';
import { listSome } from '../../ir/refusal.ts';
import { markFilled, readFilledErrors, TOP_TEN_COLUMNS, TOP_TEN_SHARES, topTenCells, withFilling } from './filled.ts';
import { coverageChart, mostDifferent, runsInOrder, scoreCharts } from './study-charts.ts';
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

/** How many variants fit across a page, with their scores and with ranks alone. */
const ACROSS = { scores: 5, ranks: 27 };

const scorable = (study: Study) => study.tasks.filter(({ variants }) => variants.length > 0);

export function summaryTable(study: Study, task: TaskStudy): Table {
  const rows = task.variants.map(({ label, relevant, coverage, tau, tauAP, rankChanges }) => {
    const changes = Object.values(rankChanges);
    return [
      label,
      relevant,
      coverage,
      tau,
      tauAP,
      changes.filter(Boolean).length,
      Math.max(0, ...changes),
      Math.max(0, -Math.min(...changes)),
    ];
  });
  const key =
    "Coverage: mean share of a topic's relevant documents that is kept. tau and tau_AP: agreement with F's ranking, from −1 to 1; tau_AP weighs the top more.";
  return table(
    'summary',
    `Variants against F by ${study.measure} (${scopeOf(study, task)})`,
    {
      Variant: 'text',
      Relevant: 'count',
      Coverage: 'percent',
      tau: 'score',
      tau_AP: 'score',
      'Runs moved': 'count',
      'Largest rise': 'count',
      'Largest fall': 'count',
    },
    rows,
    [key, interpolationNote([study.measure])].filter(Boolean).join(' '),
  );
}

export function conclusionsTable(study: Study, task: TaskStudy): Table {
  const { winners, significant } = task.variants[0]!.conclusions;
  const rows = task.variants.map(({ label, ranks, conclusions }) => [
    label,
    listSome(conclusions.winners, 2),
    Math.max(...winners.map((run) => ranks[run]!)),
    conclusions.leftTopTen.length,
    conclusions.vanished,
    conclusions.reversed,
  ]);
  return table(
    'conclusions',
    `What each variant does to the conclusions by ${study.measure} (${scopeOf(study, task)})`,
    {
      Variant: 'text',
      Winner: 'text',
      "Rank of F's winner": 'count',
      'Leave the top ten': 'count',
      Vanish: 'count',
      Reverse: 'count',
    },
    rows,
    `Of the ${plural(significant, 'significant difference')} between runs under F, those that vanish are no longer significant, and those that reverse are significant the other way.`,
  );
}

/** Kuriyama et al.'s Tables 6 and 7, with the runs in rows. Many variants get ranks alone, unless `everyScore` is set. */
export function rankingsTable(study: Study, task: TaskStudy, everyScore = false): Table {
  const [full, ...others] = task.variants;
  const variants = [full!, ...(everyScore ? others : mostDifferent(full!, others, ACROSS.ranks - 1))];
  const scored = everyScore || variants.length <= ACROSS.scores ? variants : [full!];
  const score = measureLabel(study.measure, study.mean, false);
  const about = runColumns(task.runs);
  const columns = variants.flatMap((variant): Column[] =>
    scored.includes(variant)
      ? [
          { heading: variant.label, format: 'score' },
          { heading: `${variant.label} rank`, format: 'rank' },
        ]
      : [{ heading: variant.label, format: 'count' }],
  );
  const rows = runsInOrder(task).map((run) => [
    ...about.cellsOf(run),
    ...variants.flatMap((variant) => [
      ...(scored.includes(variant) ? [variant.scores[run.run]!] : []),
      variant.ranks[run.run]!,
    ]),
    ...topTenCells(full!.topTen?.[run.run]),
  ]);
  const notes = [
    scored.length === variants.length
      ? `Each ${score} is followed by its rank.`
      : `Under F, the ${score} and its rank; under the other variants, the rank.`,
    variants.length < task.variants.length &&
      `These are the ${variants.length - 1} of ${others.length} variants that differ most from F.`,
    study.filledWith && 'The shares of the top ten are those under F.',
    task.runs.some(({ fields }) => fields) && 'Fields: the parts of the topic that the run used.',
  ];
  return table(
    'rankings',
    `Rank and ${score} by variant (${scopeOf(study, task)})`,
    [...about.columns, ...columns, ...(study.filledWith ? columnsOf(TOP_TEN_COLUMNS) : [])],
    rows,
    notes.filter(Boolean).join(' '),
  );
}

/** The same in the shape that scripts rely on: blocks of runs, where a variant has a row of ranks over a row of scores. */
function rankingsData(study: Study, task: TaskStudy): Table[] {
  const runs = runsInOrder(task).map(({ run }) => run);
  const width = Math.max(3, Math.min(10, Math.floor(100 / (Math.max(...runs.map(({ length }) => length)) + 2))));
  const title = `Rank and ${measureLabel(study.measure, study.mean)} by variant (${scopeOf(study, task)})`;
  return range(Math.ceil(runs.length / width)).map((block) => {
    const shown = runs.slice(block * width, (block + 1) * width);
    const rows = task.variants.flatMap(({ label, ranks, scores }) => [
      [label, ...shown.map((run) => ranks[run]!)],
      ['', ...shown.map((run) => printf(scores[run]!, 4))],
    ]);
    const columns = [...columnsOf({ Run: 'text' }), ...headed(shown, 'count')];
    return table('rankings', block > 0 ? `${title}, continued` : title, columns, rows);
  });
}

function scoresTable(study: Study, task: TaskStudy): Table {
  const { variants } = task;
  return table(
    'scores',
    `${measureLabel(study.measure, study.mean)} by variant (${scopeOf(study, task)})`,
    [
      ...columnsOf({ Run: 'text', Rank: 'count' }),
      ...headed(
        variants.map(({ label }) => label),
        'score',
      ),
    ],
    runsInOrder(task).map(({ run }) => [run, variants[0]!.ranks[run]!, ...variants.map(({ scores }) => scores[run]!)]),
  );
}

const leftOutRuns = ({ variants }: TaskStudy) =>
  variants.flatMap((variant) =>
    (variant.leftOut?.runs ?? []).map((run) => ({
      variant,
      run,
      full: variants[0]!.scores[run]!,
      without: variant.scores[run]!,
    })),
  );

function leftOutTables(study: Study, task: TaskStudy): Table[] {
  const rows = leftOutRuns(task).map(({ variant, run, full, without }) => [
    variant.label,
    run,
    full,
    without,
    without - full,
    full > 0 ? (without - full) / full : null,
    variant.rankChanges[run]!,
    ...topTenCells(variant.topTen?.[run]),
  ]);
  const columns = {
    Variant: 'text',
    Run: 'text',
    'With F': 'score',
    'Left out': 'score',
    Change: 'change',
    Relative: 'percent',
    'Places gained': 'count',
    ...(study.filledWith && TOP_TEN_COLUMNS),
  } as const;
  const title = `What the left-out runs themselves lose in ${measureLabel(study.measure, study.mean, false)} (${scopeOf(study, task)})`;
  return rows.length > 0 ? [table('left-out', title, columns, rows)] : [];
}

/** The same, a row for each group. */
export function leftOutGroups(study: Study, task: TaskStudy): Table {
  const full = task.variants[0]!;
  const rows = task.variants.flatMap(({ variant, leftOut, scores, ranks }) => {
    if (!leftOut || !variant.startsWith('F-group=')) return [];
    const { runs, relativeChange } = leftOut;
    const best = runs.reduce((a, b) => (full.ranks[b]! < full.ranks[a]! ? b : a));
    const means = [full.scores, scores].map((byRun) => sum(runs.map((run) => byRun[run]!)) / runs.length);
    return [
      [variant.slice('F-group='.length), runs.length, ...means, relativeChange, best, full.ranks[best]!, ranks[best]!],
    ];
  });
  return table(
    'left-out-groups',
    `What each group loses by being left out of the pool (${scopeOf(study, task)})`,
    {
      Group: 'text',
      Runs: 'count',
      'With F': 'score',
      'Left out': 'score',
      Change: 'percent',
      'Best run': 'text',
      'Its rank': 'count',
      'Rank left out': 'count',
    },
    rows.sort((a, b) => Number(a[6]) - Number(b[6])),
    `With F and Left out: the ${measureLabel(study.measure, study.mean, false)} of the group's runs, averaged.`,
  );
}

/** Every figure in one table, a row for each run under each variant. */
export function longTables(study: Study): Table[] {
  const rows = study.tasks.flatMap((task) =>
    task.variants.flatMap(({ variant, relevant, coverage, tau, tauAP, scores, ranks, topTen }) =>
      runsInOrder(task).map(({ run }) => [
        task.task,
        variant,
        relevant,
        coverage,
        tau,
        tauAP,
        run,
        scores[run]!,
        ranks[run]!,
        ...topTenCells(topTen?.[run]),
      ]),
    ),
  );
  const long = table(
    'long',
    `Study by ${study.measure} (${study.level})`,
    {
      task: 'text',
      variant: 'text',
      relevant: 'count',
      coverage: 'score',
      tau: 'score',
      tau_AP: 'score',
      run: 'text',
      score: 'score',
      rank: 'count',
      ...(study.filledWith && TOP_TEN_SHARES),
    },
    rows,
  );
  return markFilled(study, [long]);
}

export const studyReading = ({ tasks, reading, selection, filledWith }: Study): string[] =>
  withFilling(
    { filledWith },
    withSelection(selection, [
      ...tasks.flatMap((task) =>
        [...readFilledErrors(task), ...task.reading].map((line) => (tasks.length > 1 ? `${task.task}: ${line}` : line)),
      ),
      ...reading,
    ]),
  );

const TABLES = {
  summary: (study, task) => [summaryTable(study, task)],
  conclusions: (study, task) => [conclusionsTable(study, task)],
  rankings: (study, task) => [rankingsTable(study, task)],
  scores: (study, task) => [scoresTable(study, task)],
  'left-out': leftOutTables,
} satisfies Record<string, (study: Study, task: TaskStudy) => Table[]>;

export const STUDY_TABLES = Object.keys(TABLES);

const tablesFrom =
  (makers: typeof TABLES) =>
  (study: Study, ids: readonly string[]): Table[] =>
    scorable(study).flatMap((task) =>
      Object.entries(makers).flatMap(([id, make]) => (ids.includes(id) ? markFilled(study, make(study, task)) : [])),
    );

export const studyTables = tablesFrom(TABLES);

/** For JSON, CSV and TSV. */
export const studyData = tablesFrom({ ...TABLES, rankings: rankingsData });

/** Scripts may pick tables by position, so the first release's keep theirs. */
export const studyView = (study: Study, contributions: readonly Table[]): View => ({
  tables: [
    ...studyTables(study, ['summary', 'scores', 'left-out']),
    ...contributions,
    ...studyTables(study, ['conclusions', 'rankings']),
  ],
  charts: scorable(study).flatMap((task) =>
    markFilled(study, [...scoreCharts(study, task), ...coverageChart(study, task)]),
  ),
  reading: studyReading(study),
});
