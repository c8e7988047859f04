/** Tells an open page whether it is out of date. Pages ask every few seconds, so this reads no topic. */

import { createHash } from 'node:crypto';
import type { News, NewsRequest } from '../../../schema/api/judging.ts';
import type { Campaign } from '../../store/campaign.ts';
import { textStamp } from '../../store/corpus.ts';
import { lastDeepening } from '../../store/depths.ts';
import { lastEdit } from '../../store/edits.ts';
import { type LiveEvent, lastSeq, liveEventsAfter } from '../../store/judgments.ts';
import { assignmentsOf, formerNames, holdsSeat } from '../../store/people.ts';
import { presentTopicId } from '../../store/renaming.ts';
import { lastFinishAt } from '../../store/sightings.ts';
import type { User } from '../people/accounts.ts';

/** A page that has missed more than this reloads without asking what. */
const MOST_EVENTS = 1000;

function stampOf(campaign: Campaign, user: User): string {
  const marks = [textStamp(campaign), lastEdit(campaign), lastDeepening(campaign), lastFinishAt(campaign, user.id)];
  return createHash('sha256').update(marks.join()).digest('hex').slice(0, 16);
}

/** While judging, the other seat's grades are no news, unless they put a work in the queue. */
function concern(campaign: Campaign, user: User, { topic, judging }: NewsRequest): (event: LiveEvent) => boolean {
  if (topic === undefined) return (event) => user.role === 'organizer' || holdsSeat(campaign, event.topic, user.id);
  const holders = assignmentsOf(campaign, topic).find((seat) => seat.holders.at(-1) === user.id)?.holders;
  if (!holders && user.role !== 'organizer') return () => false;
  return (event) =>
    event.topic === topic &&
    (!judging ||
      event.kind === 'ruling' ||
      (event.kind === 'grade' && (!event.pooled || holders?.includes(event.person) === true)));
}

export const news = (campaign: Campaign, user: User, request: NewsRequest): News =>
  campaign.read(() => {
    const [stamp, seq] = [stampOf(campaign, user), lastSeq(campaign)];
    const [knownStamp, knownSeq] = request.since?.split('-') ?? [];
    const known = Number(knownSeq);
    // A cursor from the future means that a backup was restored.
    const events = known <= seq ? liveEventsAfter(campaign, known, MOST_EVENTS) : undefined;
    const relevant = events?.filter(concern(campaign, user, request)) ?? [];
    const topic = request.topic && presentTopicId(campaign, request.topic, request.edition);
    return {
      ...(topic !== request.topic && { renamedTo: topic }),
      cursor: `${stamp}-${seq}`,
      person: user.name,
      formerNames: formerNames(campaign, user.id),
      campaignChanged: stamp !== knownStamp || !events || events.length === MOST_EVENTS,
      judgmentsChanged: relevant.some(({ person, held }) => person !== user.id || held !== null),
      ownKeys: relevant.flatMap(({ person, key }) => (person === user.id && key !== null ? key : [])),
    };
  });
