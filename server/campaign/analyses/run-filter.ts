/** Which runs an analysis is about. */
import type { RunFilter } from '../../../schema/api/analyses.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { groupBy, range } from '../../ir/collections.ts';
import { sortedIds } from '../../ir/order.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { TIE } from '../../ir/statistics/correlation.ts';
import { parseTask } from '../../ir/task.ts';
import type { StoredRun } from '../../store/runs.ts';
import type { Snapshot } from '../state/snapshot.ts';

export interface RunGroup {
  task: string;
  runs: StoredRun[];
}

/** `DN`, `nd` and `N D` name the same topic fields. */
export const fieldsKey = (fields: string): string =>
  /^[TDNCF\s,+]+$/i.test(fields) ? [...fields.toUpperCase().replace(/[\s,+]/g, '')].sort().join('') : fields;

/** All but `bestOfGroup`, which needs scores. A value that no run has is refused, since it is a slip. */
export function filterRuns({ runs: all }: Snapshot, filter: RunFilter, runs = all): StoredRun[] {
  if (all.length === 0) throw new Refusal(problem('no-runs-to-score'));
  const wanted = { ...filter, task: filter.task ? [parseTask(filter.task).name] : [] };
  let kept = runs;
  for (const by of ['task', 'group', 'fields'] as const) {
    const keyOf = by === 'fields' ? fieldsKey : String;
    const keys = (wanted[by] ?? []).map(keyOf);
    const unknown = wanted[by]?.find((value) => !all.some((run) => keyOf(run[by]) === keyOf(value)));
    if (unknown !== undefined) {
      const known = listSome(sortedIds(all.map((run) => run[by])).filter(Boolean), 30) || 'none';
      throw new Refusal(`No run has the ${by} ${unknown}. The campaign has ${known}.`);
    }
    if (keys.length > 0) kept = kept.filter((run) => keys.includes(keyOf(run[by])));
  }
  if (kept.length === 0)
    throw new Refusal(`${runs === all ? 'No run' : 'None of the named runs'} has that task, group and fields at once.`);
  return kept;
}

export function groupsByTask(snapshot: Snapshot, filter: RunFilter): RunGroup[] {
  const byTask = groupBy(filterRuns(snapshot, filter), ({ task }) => task);
  return sortedIds(byTask.keys()).map((task) => ({ task, runs: byTask.get(task)! }));
}

/** The position of each group's best run in each task; of tied runs, the one of higher priority. */
export function bestOfEachGroup(runs: readonly StoredRun[], means: readonly number[]): number[] {
  const beats = (a: number, b: number) =>
    Math.abs(means[a]! - means[b]!) < TIE ? runs[a]!.priority < runs[b]!.priority : means[a]! > means[b]!;
  return [...groupBy(range(runs.length), (run) => `${runs[run]!.task} ${runs[run]!.group}`).values()]
    .map((own) => own.reduce((best, run) => (beats(run, best) ? run : best)))
    .sort((a, b) => a - b);
}

/** For titles, so that a table of some runs is never taken for one of all. */
export function describeFilter({ group = [], fields = [], bestOfGroup }: RunFilter): { selection?: string } {
  const parts = [
    group.length > 0 && `runs of ${listSome(group)}`,
    fields.length > 0 && `fields ${fields.join(' or ')}`,
    bestOfGroup && 'best of each group',
  ].filter(Boolean);
  return parts.length > 0 ? { selection: parts.join(', ') } : {};
}
