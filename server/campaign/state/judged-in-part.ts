import { placeOfWork, strataOf } from '../../ir/sampling.ts';
import type { Snapshot } from './snapshot.ts';
import { loadTopic, type TopicState } from './topic-state.ts';

const known = new WeakMap<Snapshot, boolean>();

const hasHoles = ({ sample, works }: TopicState): boolean =>
  works.some(({ verdict, documents }) => {
    const isSettled = verdict.state === 'final' || verdict.state === 'left-out';
    return !isSettled && sample && placeOfWork(sample, documents);
  });

function leavesWorksOut(snapshot: Snapshot): boolean {
  const strata = snapshot.pool && strataOf(snapshot.pool.settings);
  if (strata) return strata.some(({ rate }) => rate < 1);
  return snapshot.topicsWithWork.some((topic) => hasHoles(loadTopic(snapshot, topic)));
}

/**
 * Whether scores must be estimated. Not so for a pool that draws every work, nor for imported sampled qrels once the
 * rest of their documents have been judged.
 */
export function isJudgedInPart(snapshot: Snapshot): boolean {
  if (!snapshot.isSampled) return false;
  if (!known.has(snapshot)) known.set(snapshot, leavesWorksOut(snapshot));
  return known.get(snapshot)!;
}
