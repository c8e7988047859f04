/** How far a topic's judgments can be taken for all that is relevant. */

import type { Level } from '../../../schema/api/campaign.ts';
import { plural } from '../../../schema/view/number.ts';
import { sum } from '../../ir/collections.ts';
import { isDrawn } from '../../ir/sampling.ts';
import { isRelevant, type Scale } from '../../ir/scale.ts';
import { LEAST_DEPTH_TO_FIT, unfoundWorks } from '../../ir/statistics/unfound.ts';
import { bestRankOf, hasSource } from '../../ir/variants.ts';
import type { TopicState } from '../state/topic-state.ts';

/** Counts of a topic's works. */
export interface Completeness {
  depth: number | null;
  judged: number;
  relevant: number;
  /** Relevant, but found by no pooled run and no search, so that no leave-out removes them. */
  unsourced: number;
  /** Pooled from runs, and still waiting for a final grade. */
  waiting: number;
  /** Of the relevant works that runs found. */
  bestRanks: number[];
}

export function completenessOf(
  { depth, works, passedOver, sample }: TopicState,
  scale: Scale,
  level: Level,
): Completeness {
  const relevantLabels = scale.filter((grade) => isRelevant(grade, level)).map(({ label }) => label);
  const counts = {
    depth,
    judged: passedOver?.nonrelevant() ?? 0,
    relevant: 0,
    unsourced: 0,
    waiting: passedOver?.pooledUnjudged ?? 0,
  };
  const bestRanks: number[] = [];
  for (const work of works) {
    const { runs, verdict } = work;
    if (verdict.grade !== null) counts.judged++;
    else if (verdict.state !== 'left-out' && (sample ? isDrawn(sample, work.documents) : runs.length > 0))
      counts.waiting++;
    if (!relevantLabels.includes(verdict.grade ?? '')) continue;
    counts.relevant++;
    if (!hasSource(work)) counts.unsourced++;
    if (runs.length > 0) bestRanks.push(bestRankOf(work));
  }
  return { ...counts, bestRanks };
}

/** The estimate, and a sentence that gives it or says why there is none. */
export function estimateUnfound(
  topics: readonly Completeness[],
  isSampled: boolean,
): { unfound: number | null; reading: string[] } {
  const pooled = topics.flatMap(({ depth, bestRanks }) => (depth === null ? [] : { depth, bestRanks }));
  const waiting = sum(topics.map((topic) => topic.waiting));
  const none = (why: string) => ({
    unfound: null,
    reading: [`How many relevant works a deeper pool would find cannot be estimated, since ${why}.`],
  });
  if (pooled.length === 0) return { unfound: null, reading: [] };
  if (isSampled) return none('the pool is sampled');
  if (pooled.some(({ depth }) => depth < LEAST_DEPTH_TO_FIT)) return none(`the depth is below ${LEAST_DEPTH_TO_FIT}`);
  if (waiting > 0) return none(`the pool has ${plural(waiting, 'work')} without a final judgment`);
  const unfound = unfoundWorks(pooled);
  const found = sum(pooled.map(({ bestRanks }) => bestRanks.length));
  return {
    unfound,
    reading: [
      `The pool holds ${plural(found, 'relevant work')}; by Zobel's estimate, twice its depth would find about ${plural(Math.round(unfound), 'more', 'more')}.`,
    ],
  };
}
