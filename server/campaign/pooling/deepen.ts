/** Applies the rule of a pool that deepens by yield. Like the grades that call for it, this is no change of the history. */
import { followYield } from '../../ir/deepening.ts';
import type { Campaign } from '../../store/campaign.ts';
import { lastChange } from '../../store/changes.ts';
import { addDeepening, causeOfDeepening, depthOf } from '../../store/depths.ts';
import { lastSeq, liveEventsAfter } from '../../store/judgments.ts';
import { poolDeepens, pooledTopics, readWholePoolTopic } from '../../store/pools.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { rankedWorksIn } from '../state/topic-state.ts';

/** A state of the campaign, as far as the rule is concerned. */
export interface Moment {
  change: number;
  seq: number;
}

export const momentOf = (campaign: Campaign): Moment => ({ change: lastChange(campaign), seq: lastSeq(campaign) });

export { poolDeepens };

function stepDue(snapshot: Snapshot, topic: string) {
  const { campaign, yieldRule, pool, dropped } = snapshot;
  const now = depthOf(campaign, topic);
  if (!yieldRule || !now || now.stopped || now.depth >= yieldRule.depth || dropped.has(topic)) return undefined;
  const works = rankedWorksIn(snapshot, topic, readWholePoolTopic(campaign, topic)!);
  const depth = followYield(works, yieldRule, now.depth);
  if (depth === now.depth) return undefined;
  return { depth, pool: pool!.batch, cause: causeOfDeepening(campaign, topic), change: lastChange(campaign) };
}

/** The topic is read without the write lock, and read again if the organizer has changed anything meanwhile. */
function deepenTopic(campaign: Campaign, topic: string): boolean {
  for (;;) {
    const step = withSnapshot(campaign, (snapshot) => stepDue(snapshot, topic));
    if (!step) return false;
    const isTaken = campaign.write(() => {
      if (lastChange(campaign) !== step.change) return false;
      if (depthOf(campaign, topic)!.depth < step.depth)
        addDeepening(campaign, step.pool, topic, step.depth, step.cause);
      return true;
    });
    if (isTaken) return true;
  }
}

/** Returns those that went deeper. */
export const deepenTopics = (campaign: Campaign, topics?: readonly string[]): string[] =>
  poolDeepens(campaign) ? (topics ?? pooledTopics(campaign)).filter((topic) => deepenTopic(campaign, topic)) : [];

/** Looks only at the topics that can have finished a layer since then. */
export function deepenSince(campaign: Campaign, moment: Moment | undefined): string[] {
  if (moment?.change !== lastChange(campaign)) return deepenTopics(campaign);
  return deepenTopics(campaign, [...new Set(liveEventsAfter(campaign, moment.seq).map(({ topic }) => topic))]);
}
