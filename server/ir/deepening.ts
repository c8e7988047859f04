/** Deepening by yield: a topic goes a step deeper for as long as its last layer holds enough relevant works. */
import type { DepthState, Layer, PoolSettings } from '../../schema/api/pool.ts';
import { problem } from '../../schema/problems/catalogue.ts';
import { count, groupBy, range } from './collections.ts';
import { Refusal } from './refusal.ts';

export interface YieldRule {
  minDepth: number;
  step: number;
  /** The greatest. */
  depth: number;
  minYield: number;
  maxSize?: number | undefined;
}

export interface RankedWork {
  bestRank: number;
  /** Undefined until it has a grade. */
  isRelevant: boolean | undefined;
}

export const USUAL_STEP = 10;

/** Undefined for a pool that does not deepen. */
export function yieldRule({
  depth,
  minDepth,
  step = USUAL_STEP,
  minYield,
  maxSize,
}: PoolSettings): YieldRule | undefined {
  if (minYield === undefined) return undefined;
  if (minDepth === undefined) throw new Refusal(problem('yield-without-least-depth'), 'usage');
  return { minDepth, step, depth, minYield, maxSize };
}

const layerNumber = ({ minDepth, step }: YieldRule, rank: number) => Math.max(0, Math.ceil((rank - minDepth) / step));

const endOfLayer = ({ minDepth, step }: YieldRule, layer: number) => minDepth + layer * step;

export const nextDepth = (rule: YieldRule, depth: number): number =>
  Math.min(rule.depth, endOfLayer(rule, layerNumber(rule, depth + 1)));

const tallyLayer = (works: readonly RankedWork[], depth: number): Layer => ({
  depth,
  works: works.length,
  graded: count(works, ({ isRelevant }) => isRelevant !== undefined),
  relevant: count(works, ({ isRelevant }) => isRelevant),
});

/** Shallowest first, down to the last that has a work. */
export function layersOf(works: readonly RankedWork[], rule: YieldRule, depth: number): Layer[] {
  const byLayer = groupBy(
    works.filter(({ bestRank }) => bestRank <= depth),
    ({ bestRank }) => layerNumber(rule, bestRank),
  );
  return range(Math.max(0, ...byLayer.keys()) + 1).map((layer) =>
    tallyLayer(byLayer.get(layer) ?? [], Math.min(depth, endOfLayer(rule, layer))),
  );
}

/** What the rule says of a topic at this depth. Only the budget looks at the works beyond it. */
export function stateAt(works: readonly RankedWork[], rule: YieldRule, depth: number): Exclude<DepthState, 'stopped'> {
  const layer = layerNumber(rule, depth);
  const last = tallyLayer(
    works.filter(({ bestRank }) => bestRank <= depth && layerNumber(rule, bestRank) === layer),
    depth,
  );
  if (last.graded < last.works) return 'judging';
  if (last.works > 0 && last.relevant / last.works < rule.minYield) return 'dry';
  if (depth >= rule.depth) return 'deepest';
  const next = nextDepth(rule, depth);
  return count(works, ({ bestRank }) => bestRank <= next) > (rule.maxSize ?? Infinity) ? 'budget' : 'due';
}

/** As deep as the grades at hand take a topic. `works` are all of them, down to the rule's greatest depth. */
export function followYield(works: readonly RankedWork[], rule: YieldRule, from = rule.minDepth): number {
  const lastRank = works.reduce((last, { bestRank }) => Math.max(last, bestRank), 0);
  let depth = from;
  while (stateAt(works, rule, depth) === 'due') depth = depth >= lastRank ? rule.depth : nextDepth(rule, depth);
  return depth;
}
