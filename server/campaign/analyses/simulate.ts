import type { SimulateRequest, Simulation } from '../../../schema/api/analyses.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { problemsOf } from '../../../schema/problems/message.ts';
import { count, range, sum } from '../../ir/collections.ts';
import { followYield, type YieldRule } from '../../ir/deepening.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { Refusal } from '../../ir/refusal.ts';
import { isRelevant, type Scale } from '../../ir/scale.ts';
import { seededRandom } from '../../ir/statistics/random.ts';
import { STRATEGIES } from '../../ir/strategies.ts';
import { bestRankOf, parseVariant } from '../../ir/variants.ts';
import { pooledTopics, readPoolTopic } from '../../store/pools.ts';
import { isJudgedInPart } from '../state/judged-in-part.ts';
import type { Snapshot } from '../state/snapshot.ts';
import type { TopicState, Work } from '../state/topic-state.ts';
import { qrelsOf, type VariantQrels } from '../state/variant-qrels.ts';
import { againstFull } from './against-full.ts';
import { describeFilter, groupsByTask } from './run-filter.ts';
import { scoreRuns } from './scoring.ts';

/** Round numbers, up to the first that covers the largest pool. */
function usualBudgets({ campaign }: Snapshot): number[] {
  const largest = pooledTopics(campaign).reduce(
    (most, topic) => Math.max(most, readPoolTopic(campaign, topic)!.documents.length),
    0,
  );
  const round = [1, 10, 100, 1000, 10_000, 100_000].flatMap((power) => [1, 2, 3, 5, 7].map((digit) => digit * power));
  return round.filter((_, index) => (round[index - 1] ?? 0) < largest).slice(-10);
}

/** Each pooled run's works within the pool's depth, best first, as positions in `works`. */
function rankingsOf(works: readonly Work[], runs: number): number[][] {
  const rankings = Array.from({ length: runs }, (): number[] => []);
  for (const [position, work] of works.entries()) {
    for (let i = 0; i < work.runs.length; i += 2) rankings[work.runs[i]!]![work.runs[i + 1]! - 1] = position;
  }
  return rankings.map((ranking) => ranking.filter(() => true));
}

/** What is not asked for is as in the pool, if that deepens, and otherwise ten layers and a yield of 5%. */
function ruleToReplay({ pool, yieldRule }: Snapshot, request: SimulateRequest) {
  const { depth } = pool!.settings;
  const step = request.step ?? yieldRule?.step ?? Math.ceil(depth / 10);
  const minDepth = request.minDepth ?? yieldRule?.minDepth ?? Math.min(step, depth);
  if (minDepth > depth)
    throw new Refusal(`The least depth ${minDepth} is greater than the pool's depth ${depth}.`, 'usage');
  return { minYield: request.minYield ?? yieldRule?.minYield ?? 0.05, minDepth, step };
}

/** The works that the rule lets in, layer by layer. It goes by the relaxed level, whatever the runs are scored at. */
function orderByYield(works: readonly Work[], rule: YieldRule, scale: Scale): number[] {
  const relevantLabels = scale.filter((grade) => isRelevant(grade, 'relaxed')).map(({ label }) => label);
  const ranked = works.map((work) => ({
    bestRank: bestRankOf(work),
    isRelevant: relevantLabels.includes(work.verdict.grade ?? ''),
  }));
  const depth = followYield(ranked, rule, Math.min(rule.minDepth, rule.depth));
  return range(works.length)
    .filter((work) => ranked[work]!.bestRank <= depth)
    .sort((a, b) => ranked[a]!.bestRank - ranked[b]!.bestRank);
}

function strategiesOf({ strategy = [], minYield, minDepth, step }: SimulateRequest) {
  const named = strategy.length > 0 ? strategy : (['depth', 'mtf', 'maxmean'] as const);
  // Its settings ask for it by themselves.
  return [...new Set([...named, ...((minYield ?? minDepth ?? step) === undefined ? [] : ['yield' as const])])];
}

export function simulate(snapshot: Snapshot, request: SimulateRequest): Simulation {
  const { level = 'relaxed', seed = 1, unjudged = 'nonrelevant', minRigid } = request;
  const groups = groupsByTask(snapshot, request);
  if (!snapshot.pool) throw new Refusal(problem('simulation-without-pool'));
  const measure = parseMeasure(request.measure ?? 'AP');
  const strategies = strategiesOf(request);
  const yieldRule = strategies.includes('yield') ? ruleToReplay(snapshot, request) : undefined;
  const budgets = request.budget?.length ? [...new Set(request.budget)].sort((a, b) => a - b) : usualBudgets(snapshot);
  const relevantLabels = snapshot.scale.filter((grade) => isRelevant(grade, level)).map(({ label }) => label);
  const underF = qrelsOf(snapshot, parseVariant('F'));

  const replays = new Map<string, { sizes: number[]; neverJudged: number }>();
  let turns: Map<Work, number>[] = [];
  const onTopic = ({ topic, depth, works: all }: TopicState) => {
    const pooled = all.filter(({ runs }) => runs.length > 0);
    const works = pooled.filter(({ verdict }) => unjudged === 'nonrelevant' || verdict.grade !== null);
    const relevant = works.map(({ verdict }) => relevantLabels.includes(verdict.grade ?? ''));
    const rankings = rankingsOf(works, snapshot.pooledRuns.length);
    turns = strategies.map((strategy) => {
      const order =
        strategy === 'yield'
          ? orderByYield(works, { ...yieldRule!, depth: depth ?? 0 }, snapshot.scale)
          : STRATEGIES[strategy](rankings, (work) => relevant[work]!, seededRandom(seed));
      return new Map(order.map((work, turn) => [works[work]!, turn]));
    });
    replays.set(topic, {
      sizes: turns.map(({ size }) => size),
      neverJudged: count(pooled, ({ verdict }) => verdict.grade === null),
    });
  };
  const variants = strategies.flatMap((_, strategy) =>
    budgets.map(
      (budget): VariantQrels =>
        (state, work, document) =>
          (turns[strategy]!.get(work) ?? Infinity) < budget ? underF(state, work, document) : undefined,
    ),
  );
  const bestOfGroupBy = request.bestOfGroup ? 'arithmetic' : undefined;
  const scored = scoreRuns(snapshot, {
    groups,
    measures: [measure],
    level,
    minRigid,
    variants,
    onTopic,
    bestOfGroupBy,
  });

  const tasks = scored.tasks
    .filter(({ topics }) => topics.length > 0)
    .map((task) => {
      const compare = againstFull(task);
      const pointsOf = (strategy: number) =>
        budgets.map((budget, index) => {
          const { means: _, ...statistics } = compare(1 + strategy * budgets.length + index);
          return {
            budget,
            judgments: sum(task.topics.map(({ topic }) => Math.min(budget, replays.get(topic)!.sizes[strategy]!))),
            ...statistics,
          };
        });
      return {
        task: task.task,
        topics: task.topics.length,
        relevant: compare(0).relevant,
        strategies: strategies.map((strategy, index) => ({ strategy, points: pointsOf(index) })),
      };
    });
  const replayed = new Set(scored.tasks.flatMap(({ topics }) => topics.map(({ topic }) => topic)));
  const neverJudged = sum([...replayed].map((topic) => replays.get(topic)!.neverJudged));
  return {
    measure: measure.name,
    level,
    ...describeFilter(request),
    seed,
    unjudged,
    neverJudged,
    yieldRule,
    tasks,
    warnings: isJudgedInPart(snapshot)
      ? [
          'A replay needs a pool that was judged whole. This one is sampled, so the figures are biased by any measure.',
          ...problemsOf(scored.warnings).filter(({ code }) => code !== 'plain-measure-on-sample'),
        ]
      : scored.warnings,
  };
}
