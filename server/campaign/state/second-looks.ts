import { opinionOf } from '../../ir/opinions.ts';
import type { Panel } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { type ListedWork, secondLooksOn } from '../../store/second-looks.ts';
import type { TopicState, Work } from './topic-state.ts';

/** By any of their documents, since a listed work may have been paired since. */
export const worksByDocument = ({ works }: TopicState): Map<string, Work> =>
  new Map(works.flatMap((work) => work.documents.map((document) => [document, work])));

/** Any new grade is the second look, the same one included. A ruling, an import or a second assessor makes it needless. */
export const awaitsSecondLook = ({ primary, second }: Panel, { events, verdict }: Work, { seq }: ListedWork): boolean =>
  second.length === 0 && verdict.basis === 'assessors' && (opinionOf(events, primary)?.seq ?? Infinity) <= seq;

/** All that an assessor may learn of the lists. */
export function awaitingSecondLook(campaign: Campaign, state: TopicState): Set<Work> {
  const listed = secondLooksOn(campaign, state.topic).flatMap(({ works }) => works);
  if (listed.length === 0) return new Set();
  const works = worksByDocument(state);
  return new Set(
    listed.flatMap((entry) => {
      const work = works.get(entry.work);
      return work && awaitsSecondLook(state.panel, work, entry) ? work : [];
    }),
  );
}
