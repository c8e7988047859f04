/** The organizer's own say in how deep a topic goes. */
import type { Steered } from '../../../schema/api/pool.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { plural } from '../../../schema/view/number.ts';
import { sum } from '../../ir/collections.ts';
import { nextDepth, type YieldRule } from '../../ir/deepening.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import type { Campaign } from '../../store/campaign.ts';
import { depthOf, type Steering, steeringOf, writeSteering } from '../../store/depths.ts';
import { pooledTopics, readPool } from '../../store/pools.ts';
import { recordEdit, type Who } from '../history/recording.ts';
import { requireTopicsAmong } from '../setup/topics.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { loadTopic } from '../state/topic-state.ts';
import { deepenTopics } from './deepen.ts';

function ruleFor({ campaign, yieldRule, everyTopic }: Snapshot, topics: readonly string[]): YieldRule {
  if (!yieldRule) throw new Refusal(problem('fixed-pool'));
  requireTopicsAmong(everyTopic, topics);
  const pooled = new Set(pooledTopics(campaign));
  const outside = topics.filter((topic) => !pooled.has(topic));
  if (outside.length > 0)
    throw new Refusal(`Topic ${listSome(outside)} is dropped, or no pooled run answers it. Nothing was changed.`);
  return yieldRule;
}

function steer(
  campaign: Campaign,
  ids: readonly string[],
  who: Who,
  decide: (topics: string[], rule: YieldRule) => { what: string; steerings: Steering[] },
): Steered {
  const topics = [...new Set(ids)];
  const { what, steerings, pool, maxSize } = withSnapshot(campaign, (snapshot) => {
    const rule = ruleFor(snapshot, topics);
    return { ...decide(topics, rule), pool: snapshot.pool!.batch, maxSize: rule.maxSize ?? Infinity };
  });
  const apply = () => {
    for (const [index, topic] of topics.entries()) writeSteering(campaign, pool, topic, steerings[index]!);
  };
  const result: Steered = { topics: [], finalGradesChanged: 0, warnings: [] };
  const prospect = { topics: () => topics, tables: ['steering'] as const, apply };
  recordEdit(campaign, { who, what, subjects: ['depth'], watched: { prospect, result } }, () => {
    if (readPool(campaign)?.batch !== pool) throw new Refusal(problem('edited-meanwhile', { what: 'The pool' }));
    apply();
  });
  deepenTopics(campaign, topics);
  result.topics = withSnapshot(campaign, (snapshot) =>
    topics.flatMap((topic) => {
      const deepening = loadTopic(snapshot, topic).deepening?.();
      return deepening ? { topic, ...deepening } : [];
    }),
  );
  const overBudget = result.topics.filter(({ layers }) => sum(layers.map(({ works }) => works)) > maxSize);
  if (overBudget.length > 0)
    result.warnings.push(
      `Over the budget of ${plural(maxSize, 'work')}: ${listSome(overBudget.map(({ topic }) => topic))}.`,
    );
  return result;
}

/** One step, whatever the yield and the budget. The rule goes on from there, even if the topic had been stopped. */
export const deepenByHand = (campaign: Campaign, ids: readonly string[], who?: Who): Steered =>
  steer(campaign, ids, who, (topics, rule) => {
    const present = topics.map((topic) => depthOf(campaign, topic)!.depth);
    const deepest = topics.filter((_, index) => present[index]! >= rule.depth);
    if (deepest.length > 0)
      throw new Refusal(problem('at-greatest-depth', { topics: listSome(deepest), depth: rule.depth }));
    const depths = present.map((depth) => nextDepth(rule, depth));
    return {
      what: `Deepened topic ${listSome(topics.map((topic, index) => `${topic} to ${depths[index]}`))}`,
      steerings: depths.map((depth) => ({ depth, stopped: false })),
    };
  });

/** What is queued already stays queued, so that all runs are judged equally deep. */
export const stopByHand = (campaign: Campaign, ids: readonly string[], who?: Who): Steered =>
  steer(campaign, ids, who, (topics) => ({
    what: `Stopped deepening topic ${listSome(topics)}`,
    steerings: topics.map((topic) => ({ depth: steeringOf(campaign, topic)?.depth ?? 0, stopped: true })),
  }));
