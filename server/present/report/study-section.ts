/** The report's leave-out study, after Kuriyama et al.'s Tables 6 and 7. */
import type { ReportRequest, TaskStudy } from '../../../schema/api/analyses.ts';
import type { View } from '../../../schema/api/views.ts';
import { fieldsKey } from '../../campaign/analyses/run-filter.ts';
import { study } from '../../campaign/analyses/study.ts';
import type { Snapshot } from '../../campaign/state/snapshot.ts';
import { ranksOf } from '../../ir/statistics/correlation.ts';
import { firstOfEachGroup } from '../views/scores.ts';
import { conclusionsTable, leftOutGroups, rankingsTable, studyReading, summaryTable } from '../views/study.ts';
import { runsInOrder, scoreCharts } from '../views/study-charts.ts';

/** As in the paper, a group is stood for by its best run of the description alone, if it has one. */
function oneRunAGroup(task: TaskStudy): TaskStudy {
  const ordered = runsInOrder(task);
  const runs = firstOfEachGroup([...ordered.filter(({ fields }) => fieldsKey(fields) === 'D'), ...ordered]);
  const variants = task.variants.map((variant) => {
    const ranks = ranksOf(runs.map(({ run }) => variant.scores[run]!));
    return { ...variant, ranks: Object.fromEntries(runs.map(({ run }, index) => [run, ranks[index]!])) };
  });
  return { ...task, runs, variants };
}

export function studySection(snapshot: Snapshot, request: ReportRequest): View {
  const result = study(snapshot, { ...request, measure: request.measure?.[0] });
  const tasks = result.tasks
    .filter(({ variants }) => variants.length > 0)
    .map((task) => ({
      ...task,
      // Without an interactive search, F−I is F.
      variants: task.variants.filter(({ variant, coverage }) => variant !== 'F-I' || coverage !== 1),
    }));
  const tables = tasks.flatMap((task) => {
    const few = oneRunAGroup(task);
    const byDescription = few.runs.some(({ fields }) => fieldsKey(fields) === 'D');
    const selection = [result.selection, 'one run a group'].filter(Boolean).join(', ');
    const rankings = rankingsTable({ ...result, selection }, few, true);
    const choice = `Each group's best run${byDescription ? ' of the description alone (D), or else its best of any fields' : ''}, ranked among these.`;
    return [
      conclusionsTable(result, task),
      summaryTable(result, task),
      leftOutGroups(result, task),
      { ...rankings, note: `${choice} ${rankings.note}` },
    ];
  });
  return {
    tables,
    charts: tasks
      .flatMap((task) => scoreCharts(result, task))
      .filter(({ id }) => id === 'left-out' || tasks.length > 1),
    reading: [
      'F is the full set of judgments. Each variant keeps only the judgments that a smaller pool would have had, and all runs are scored again: F−X lacks what only X found, and P holds what the pooled runs found.',
      ...studyReading(result),
    ],
  };
}
