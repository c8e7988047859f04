/** Which texts the campaign should hold, and how it stands with each. */

import type { TextCounts } from '../../../schema/api/corpus.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { count } from '../../ir/collections.ts';
import { sortedIds } from '../../ir/order.ts';
import { listSome } from '../../ir/refusal.ts';
import type { Campaign } from '../../store/campaign.ts';
import { type Standing, standingOf, storedConnection } from '../../store/corpus.ts';
import { counterparts } from '../../store/pairs.ts';
import { readWholePoolTopic } from '../../store/pools.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { loadTopic } from '../state/topic-state.ts';

export const withCounterparts = (campaign: Campaign, ids: readonly string[]): string[] => [
  ...new Set([...ids, ...counterparts(campaign, ids).map(({ document }) => document)]),
];

/** Every document of a topic's pooled, found or judged works; and whether anyone has read it here to judge it. */
export function documentsToRead(snapshot: Snapshot, topic: string): Map<string, boolean> {
  const { campaign, yieldRule } = snapshot;
  // A topic that goes deeper must find its texts there.
  const reserve = (yieldRule && readWholePoolTopic(campaign, topic)?.documents) ?? [];
  const wanted = new Map(withCounterparts(campaign, reserve).map((id) => [id, false]));
  for (const { documents, events } of loadTopic(snapshot, topic).works) {
    // "Cannot judge" is what a wrong or empty text gets, and must not keep the right one out.
    const wasRead = events.some(({ kind, grade }) => kind !== 'final' && grade !== null);
    for (const id of documents) wanted.set(id, wasRead);
  }
  return wanted;
}

/** Likewise, of all topics. */
export function wantedDocuments(snapshot: Snapshot): Map<string, boolean> {
  const wanted = new Map<string, boolean>();
  for (const topic of snapshot.everyTopic)
    for (const [id, wasRead] of documentsToRead(snapshot, topic)) wanted.set(id, wasRead || wanted.get(id) === true);
  return wanted;
}

export const isHeld = ({ isImported, copiedFrom }: Standing): boolean => isImported === 1 || copiedFrom !== null;

/** Of those without text, the ones for which the present index has yet to be asked. */
export function awaitedAmong(campaign: Campaign, ids: readonly string[]): string[] {
  const connection = ids.length > 0 && storedConnection(campaign);
  if (!connection) return [];
  return standingOf(campaign, ids).flatMap((each) =>
    isHeld(each) || each.missingFrom === connection.stamp ? [] : each.id,
  );
}

export function countTexts(campaign: Campaign, ids: Iterable<string>): TextCounts {
  const standings = standingOf(campaign, [...ids]);
  const stamp = storedConnection(campaign)?.stamp;
  const held = count(standings, isHeld);
  const missing = standings.filter((each) => !isHeld(each) && each.missingFrom === stamp);
  return {
    wanted: standings.length,
    held,
    awaited: stamp === undefined ? 0 : standings.length - held - missing.length,
    missing: missing.length,
    missingIds: sortedIds(missing.map(({ id }) => id)),
  };
}

export const textWarnings = ({ awaited, missing, missingIds }: TextCounts): Message[] => [
  ...(awaited > 0 ? [problem('texts-awaited', { count: awaited })] : []),
  ...(missing > 0 ? [problem('texts-missing', { count: missing, ids: listSome(missingIds, 5) })] : []),
];
