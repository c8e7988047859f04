import type { PoolSettings } from '../../schema/api/pool.ts';
import { problem } from '../../schema/problems/catalogue.ts';
import { groupBy, range } from './collections.ts';
import { USUAL_STEP } from './deepening.ts';
import { compareIds } from './order.ts';
import { Refusal } from './refusal.ts';
import { parseTask, type RunDescription } from './task.ts';

const byPriority = (a: RunDescription, b: RunDescription): number =>
  a.priority - b.priority || compareIds(a.name, b.name);

export function chooseRuns<Run extends RunDescription>(runs: readonly Run[], settings: PoolSettings): Run[] {
  const lastResort = new Set(settings.lastResortTasks?.map((task) => parseTask(task).name));
  return [...groupBy(runs.toSorted(byPriority), (run) => run.group).values()]
    .flatMap((own) => {
      const ordinary = own.filter((run) => !lastResort.has(run.task));
      if (ordinary.length === 0) return own.slice(0, 1);
      return [...groupBy(ordinary, (run) => run.task).values()].flatMap((same) => same.slice(0, settings.runsPerGroup));
    })
    .sort((a, b) => compareIds(a.name, b.name));
}

/** The depths to try, deepest first. */
export function depthLadder({ depth, minDepth, step, maxSize, minYield }: PoolSettings): number[] {
  if (minDepth !== undefined && minDepth > depth)
    throw new Refusal(`The least depth ${minDepth} is greater than the depth ${depth}.`, 'usage');
  // Such a pool is taken whole, and its topics then climb a ladder of their own.
  if (minYield !== undefined) return [depth];
  if (maxSize === undefined) {
    if (minDepth === undefined && step === undefined) return [depth];
    throw new Refusal(problem('ladder-without-budget'), 'usage');
  }
  if (minDepth === undefined) throw new Refusal(problem('budget-without-least-depth'), 'usage');
  const stride = step ?? USUAL_STEP;
  return [...range(Math.ceil((depth - minDepth) / stride)).map((rung) => depth - rung * stride), minDepth];
}

/** `firstRanks` holds, for each work, the best rank at which a chosen run returns one of its documents. */
export function fitDepth(firstRanks: readonly number[], settings: PoolSettings): number {
  const ladder = depthLadder(settings);
  const firstThatOverflows = firstRanks.toSorted((a, b) => a - b)[settings.maxSize ?? Infinity] ?? Infinity;
  return ladder.find((depth) => depth < firstThatOverflows) ?? ladder.at(-1)!;
}
