import type { Level } from '../../../schema/api/campaign.ts';
import type { Stage } from '../../../schema/api/people.ts';
import type { PoolSettings } from '../../../schema/api/pool.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { listSome } from '../../ir/refusal.ts';
import { isRelevant, type Scale } from '../../ir/scale.ts';
import { bothGradedAll, isInPool } from './queues.ts';
import { isDueToDeepen, type TopicState } from './topic-state.ts';

export interface Tally {
  /** In the pool P. */
  pooled: number;
  /** Pooled, found by search, or judged. */
  works: number;
  final: number;
  unjudged: number;
  /** Unjudged, and waiting for an assessor who has the topic. */
  assigned: number;
  disputed: number;
  cannotJudge: number;
  revisit: number;
  /** Topics whose next layer has yet to be queued. */
  dueToDeepen: number;
  /** The disputed works whose documents have different grades, each in words. */
  conflicts: string[];
  /** The labels that are some work's final grade. */
  labels: Set<string>;
}

export const emptyTally = (): Tally => ({
  pooled: 0,
  works: 0,
  final: 0,
  unjudged: 0,
  assigned: 0,
  disputed: 0,
  cannotJudge: 0,
  revisit: 0,
  dueToDeepen: 0,
  conflicts: [],
  labels: new Set(),
});

export function tallyTopic(topicState: TopicState, tally = emptyTally()): Tally {
  const { topic, works, panel } = topicState;
  if (isDueToDeepen(topicState)) tally.dueToDeepen++;
  for (const work of works) {
    const { state, grade, revisit } = work.verdict;
    if (work.runs.length > 0) tally.pooled++;
    if (state === 'unjudged' && !isInPool(work, panel)) continue;
    tally.works++;
    if (grade !== null) tally.labels.add(grade);
    if (revisit) tally.revisit++;
    if (state === 'conflict') tally.conflicts.push(`topic ${topic}: ${work.documents.join(' and ')}`);
    if (state === 'final') tally.final++;
    else if (state === 'disputed' || state === 'conflict') tally.disputed++;
    else if (state === 'cannot-judge') tally.cannotJudge++;
    else if (state === 'unjudged' && (work.origin !== 'other' || work.events.some(({ kind }) => kind === 'grade'))) {
      tally.unjudged++;
      if (panel.primary.length > 0) tally.assigned++;
    }
  }
  return tally;
}

export const describeConflicts = ({ conflicts }: Tally): Message[] =>
  conflicts.length > 0 ? [problem('conflicts', { count: conflicts.length, works: listSome(conflicts, 5) })] : [];

/** As when binary qrels have been read as the two lowest grades of a longer scale. */
export function describeEmptyRigidLevel(scale: Scale, labels: ReadonlySet<string>): Message[] {
  const at = (level: Level) => scale.filter((grade) => isRelevant(grade, level)).map(({ label }) => label);
  const found = at('relaxed').filter((label) => labels.has(label));
  if (found.length === 0 || at('rigid').some((label) => labels.has(label))) return [];
  return [problem('nothing-rigid', { rigid: at('rigid').join(', ') || 'no grade', found: found.join(' or ') })];
}

export function stageOf(state: TopicState, { works, unjudged, disputed, cannotJudge }: Tally): Stage {
  if (works === 0) return 'unpooled';
  if (state.panel.primary.length === 0 && unjudged + disputed > 0) return 'unassigned';
  if (!bothGradedAll(state)) return 'judging';
  if (disputed + cannotJudge > 0) return 'reconciling';
  return unjudged > 0 ? 'judging' : 'finished';
}

/** Kuriyama et al. searched further where a topic had more relevant documents than this. */
export const MANY_RELEVANT = 110;

/** Why a topic's judgments are likely to be incomplete, by Kuriyama et al.'s two criteria and Voorhees's (CIKM 2018). */
export function incompleteness(
  relevant: number,
  depth: number | null,
  ladder: PoolSettings | undefined,
  works?: { relevant: number; judged: number },
): string | null {
  const reasons = [
    relevant > MANY_RELEVANT && `${relevant} relevant (more than ${MANY_RELEVANT})`,
    // In a pool that deepens, a topic stays at the least depth because it has little to find.
    ladder &&
      ladder.minYield === undefined &&
      depth === ladder.minDepth &&
      depth < ladder.depth &&
      `pooled at the least depth (${depth})`,
    works &&
      3 * works.relevant > works.judged &&
      `${works.relevant} of ${works.judged} judged works relevant (over a third)`,
  ];
  return reasons.filter(Boolean).join('; ') || null;
}
