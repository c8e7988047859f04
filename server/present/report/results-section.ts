/** The report's account of the runs' scores, after Kishida et al.'s overview of NTCIR-4. */

import type { ReportRequest, Scores } from '../../../schema/api/analyses.ts';
import type { Table, View } from '../../../schema/api/views.ts';
import { fieldsKey } from '../../campaign/analyses/run-filter.ts';
import { curves, leaderboard } from '../../campaign/analyses/scores.ts';
import { isJudgedInPart } from '../../campaign/state/judged-in-part.ts';
import type { Snapshot } from '../../campaign/state/snapshot.ts';
import { LEVELS } from '../../ir/scale.ts';
import { mean, median } from '../../ir/statistics/means.ts';
import { parseTask } from '../../ir/task.ts';
import { firstOfEachGroup, recallPrecisionCharts, scoresView } from '../views/scores.ts';
import { columnsOf, headed, measureLabel, table } from '../views/table.ts';
import type { Wording } from '../wording.ts';

type Runs = Scores['tasks'][number]['runs'];

const USUAL_MEASURES = ['AP', 'Q', 'nDCG', 'P@10'];
const INFERRED_MEASURES = ['xinfAP', 'infNDCG'];
/** As many as Kishida et al. list. */
const GROUPS_BY_FIELD = 8;
const RUN_TYPES = 'T: title only. D: description only. O: other fields.';

const runType = (fields: string) => /^[TD]$/.exec(fieldsKey(fields))?.[0] ?? 'O';

/** Nothing, where no run says which topic fields it used. */
const byRunType = (runs: Runs): [type: string, runs: Runs][] =>
  ['T', 'D', 'O']
    .map((type): [string, Runs] => [type, runs.filter(({ fields }) => runType(fields) === type)])
    .filter(([, own]) => own.length > 0 && runs.some(({ fields }) => fields));

const ofRuns = (selection: string | undefined) => (selection ? `, for only some runs (${selection})` : '');

function summaryTable(byLevel: Scores[]): Table {
  const { measures, selection } = byLevel[0]!;
  const measure = measures[0]!;
  const figures = (runs: Runs) => {
    const scores = runs.map((run) => run.scores[measure]!);
    return [mean(scores), median(scores), Math.min(...scores), Math.max(...scores)];
  };
  const partsOf = (runs: Runs): [string, Runs][] => (runs.length > 0 ? [['all', runs], ...byRunType(runs)] : []);
  const rows = byLevel[0]!.tasks.flatMap(({ task }, index) => {
    const parts = byLevel.map(({ tasks }) => partsOf(tasks[index]!.runs));
    return parts[0]!.map(([type, runs], part) => [
      task,
      type,
      runs.length,
      ...parts.flatMap((atLevel) => figures(atLevel[part]![1])),
    ]);
  });
  const headings = LEVELS.flatMap((level) =>
    ['mean', 'median', 'min', 'max'].map((statistic) => `${level} ${statistic}`),
  );
  const typed = rows.some(([, type]) => type !== 'all');
  const by = [byLevel[0]!.tasks.length > 1 && 'task', typed && 'run type'].filter(Boolean).join(' and ');
  const columns = [...columnsOf({ Task: 'text', Type: 'text', Runs: 'count' }), ...headed(headings, 'score')];
  const shown = <T>(cells: T[]) => (typed ? cells : cells.toSpliced(1, 1));
  return table(
    'map',
    `${measureLabel(measure)} ${by ? `by ${by}` : selection ? 'at each level' : 'over all runs, at each level'}${ofRuns(selection)}`,
    shown(columns),
    rows.map(shown),
    typed ? RUN_TYPES : undefined,
  );
}

function bestRunTables({ tasks, measures, level, selection }: Scores): Table[] {
  const ranked = `by ${measureLabel(measures[0]!, 'arithmetic', false)} (${level})${ofRuns(selection)}`;
  const columns = [...columnsOf({ Group: 'text', Run: 'text', Rank: 'count' }), ...headed(measures, 'score')];
  const cells = ({ group, run, rank, scores }: Runs[number]) => [
    group,
    run,
    rank,
    ...measures.map((name) => scores[name]!),
  ];
  const best = tasks.flatMap(({ task, runs }) => firstOfEachGroup(runs).map((run) => [task, ...cells(run)]));
  const byField = tasks.flatMap(({ task, runs }) =>
    byRunType(runs).flatMap(([type, own]) =>
      firstOfEachGroup(own)
        .slice(0, GROUPS_BY_FIELD)
        .map((run) => [task, type, ...cells(run)]),
    ),
  );
  const rank = `Rank: among ${selection ? "the task's chosen runs" : "all the task's runs"}.`;
  return [
    table('best', `Each group's best run ${ranked}`, [...headed(['Task'], 'text'), ...columns], best, rank),
    table(
      'best-by-field',
      `The best runs for each topic field, ${ranked}`,
      [...headed(['Task', 'Type'], 'text'), ...columns],
      byField,
      `One run from each of the top ${GROUPS_BY_FIELD} groups. ${RUN_TYPES} ${rank}`,
    ),
  ];
}

function crossLingualTable({ tasks, level, selection, measures: [measure] }: Scores): Table {
  const scored = tasks.filter(({ runs }) => runs.length > 0).map((task) => ({ ...task, ...parseTask(task.task) }));
  const best = ({ runs }: { runs: Runs }) => runs[0]!.scores[measure!]!;
  const rows = scored.flatMap((cross) => {
    const mono = scored.find(
      ({ topicLanguage, documentLanguages }) =>
        topicLanguage &&
        String(documentLanguages) === topicLanguage &&
        String(cross.documentLanguages) === topicLanguage,
    );
    if (!mono || mono === cross) return [];
    const share = best(mono) > 0 ? best(cross) / best(mono) : null;
    return [[cross.task, cross.runs[0]!.run, best(cross), mono.task, best(mono), share]];
  });
  const columns = {
    Task: 'text',
    'Best run': 'text',
    [measureLabel(measure!)]: 'score',
    'Monolingual task': 'text',
    'Its best': 'score',
    Share: 'percent',
  } as const;
  return table(
    'cross-lingual',
    `Cross-lingual as a share of monolingual (${level})${ofRuns(selection)}`,
    columns,
    rows,
  );
}

export function resultsView(snapshot: Snapshot, wording: Wording, request: ReportRequest): View {
  const usual = isJudgedInPart(snapshot) ? INFERRED_MEASURES : USUAL_MEASURES;
  const asked = { ...request, measure: request.measure?.length ? request.measure : usual };
  const chosen = leaderboard(snapshot, asked);
  const byLevel = LEVELS.map((level) =>
    level === chosen.level ? chosen : leaderboard(snapshot, { ...asked, level, measure: [chosen.measures[0]!] }, false),
  );
  const { tables, charts, reading } = scoresView(chosen);
  return {
    tables: [...tables, summaryTable(byLevel), ...bestRunTables(chosen), crossLingualTable(chosen)],
    // Recall and precision cannot be read off a sample.
    charts: [...charts, ...(isJudgedInPart(snapshot) ? [] : recallPrecisionCharts(curves(snapshot, asked)))],
    reading: [...reading, ...chosen.warnings.map((warning) => `Note: ${wording.message(warning)}`)],
  };
}
