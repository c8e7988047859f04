import { groupBy } from '../../ir/collections.ts';
import { counts, isBy, isStated, opinionOf } from '../../ir/opinions.ts';
import type { Panel } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { eventsBySeq } from '../../store/judgments.ts';
import { type ListedWork, type SecondLookList, secondLooksOn } from '../../store/second-looks.ts';
import type { TopicState, Work } from './topic-state.ts';

/** By any of their documents, since a listed work may have been paired since. */
export const worksByDocument = ({ works }: TopicState): Map<string, Work> =>
  new Map(works.flatMap((work) => work.documents.map((document) => [document, work])));

/** A grade that was given before its author's page had the list is still the first look, however late it arrives. */
export function listsOn(campaign: Campaign, state: TopicState): SecondLookList[] {
  const lists = secondLooksOn(campaign, state.topic);
  if (lists.length === 0) return [];
  const works = worksByDocument(state);
  const { primary } = state.panel;
  const firstLook = ({ work, seq }: ListedWork, edition: number): number => {
    const later = (works.get(work)?.events ?? [])
      .filter((event) => event.seq > seq && event.kind === 'grade' && event.decides && !event.imported)
      .filter((event) => isStated(event) && isBy(event, primary) && counts(event, primary))
      .map((event) => event.seq);
    const unaware = eventsBySeq(campaign, later).filter((event) => event.edition < edition);
    return Math.max(seq, ...unaware.map((event) => event.seq));
  };
  // Listed documents that have been paired since get one look, which is the model's if it picked either.
  const distinct = (listed: readonly ListedWork[]) =>
    [...groupBy(listed, ({ work }) => works.get(work) ?? work).values()].map(
      (same) => same.find(({ picked }) => picked) ?? same[0]!,
    );
  return lists.map(({ edition, ...list }) => ({
    ...list,
    works: distinct(list.works).map((entry) => ({ ...entry, seq: firstLook(entry, edition) })),
  }));
}

/** Any new grade is the second look, the same one included. A ruling, an import or a second assessor makes it needless. */
export const awaitsSecondLook = ({ primary, second }: Panel, { events, verdict }: Work, { seq }: ListedWork): boolean =>
  second.length === 0 && verdict.basis === 'assessors' && (opinionOf(events, primary)?.seq ?? Infinity) <= seq;

/** All that an assessor may learn of the lists. */
export function awaitingSecondLook(campaign: Campaign, state: TopicState): Set<Work> {
  const listed = listsOn(campaign, state).flatMap(({ works }) => works);
  if (listed.length === 0) return new Set();
  const works = worksByDocument(state);
  return new Set(
    listed.flatMap((entry) => {
      const work = works.get(entry.work);
      return work && awaitsSecondLook(state.panel, work, entry) ? work : [];
    }),
  );
}
