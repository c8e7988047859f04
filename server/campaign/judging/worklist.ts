/** What an assessor sees while judging. No run, rank, score or grade of the other seat may enter these replies. */

import { createHash } from 'node:crypto';
import type { Worklist, WorklistItem, WorkText } from '../../../schema/api/judging.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { range } from '../../ir/collections.ts';
import { isBy, isStated, rivalsOf } from '../../ir/opinions.ts';
import { compareIds, sortedIds } from '../../ir/order.ts';
import { Refusal } from '../../ir/refusal.ts';
import type { Campaign } from '../../store/campaign.ts';
import { storedConnection, textStamp } from '../../store/corpus.ts';
import { documentCounts, headings, readStructured } from '../../store/documents.ts';
import { editsOf, lastEdit } from '../../store/edits.ts';
import { eventsBySeq, type FullEvent } from '../../store/judgments.ts';
import { pairLanguages } from '../../store/pairs.ts';
import { readSettings } from '../../store/settings.ts';
import { readTopic } from '../../store/topics.ts';
import { awaitedAmong } from '../corpus/wanted-texts.ts';
import type { User } from '../people/accounts.ts';
import { queueOf } from '../state/queues.ts';
import { awaitingSecondLook } from '../state/second-looks.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { loadTopic, type Work, workOf } from '../state/topic-state.ts';
import { Sightings, Viewpoint } from './blindness.ts';
import { decidedWorks } from './decided.ts';
import { describeRivals, requireSeat, seatMark, standingEvent, versionOf } from './marks.ts';

export const EDITS_SHOWN = 20;

/** For each work, the seat's grade events in full. */
export function seatEvents(campaign: Campaign, works: readonly Work[], holders: readonly number[]): FullEvent[][] {
  const seqs = works.map(({ events }) =>
    events.flatMap((event) => (event.kind === 'grade' && isBy(event, holders) ? event.seq : [])),
  );
  const full = new Map(eventsBySeq(campaign, seqs.flat()).map((event) => [event.seq, event]));
  return seqs.map((own) => own.map((seq) => full.get(seq)!));
}

/** A random place comes from a hash, so each assessor has their own order and new works do not disturb it. */
export function inJudgingOrder(campaign: Campaign, works: readonly Work[], user: User): Work[] {
  const { order, seed } = readSettings(campaign);
  const places = works.map(({ id, runs }) => {
    if (order === 'random') return createHash('sha256').update(`${seed} ${user.id} ${id}`).digest().readUInt32BE();
    return order === 'retrieved' ? -new Set(runs.filter((_, index) => index % 2 === 0)).size : 0;
  });
  return range(works.length)
    .sort((a, b) => places[a]! - places[b]! || compareIds(works[a]!.id, works[b]!.id))
    .map((index) => works[index]!);
}

/** For each work, a heading in a language that the user reads, if it has one. */
export function headingsOf(campaign: Campaign, works: readonly Work[], user: User): { title: string; lang: string }[] {
  const found = headings(
    campaign,
    works.flatMap((work) => work.documents),
  );
  return works.map(({ documents }) => {
    const own = documents.flatMap((document) => found.get(document) ?? []);
    return (
      user.languages.flatMap((lang) => own.filter((heading) => heading.lang === lang))[0] ??
      own[0] ?? { title: '', lang: '' }
    );
  });
}

/** An index knows nothing of the pair table. */
function searchLanguages(campaign: Campaign): string[] {
  const counts = storedConnection(campaign)?.counts;
  return sortedIds(
    counts ? Object.keys(counts) : [...documentCounts(campaign).keys(), ...pairLanguages(campaign)],
  ).filter(Boolean);
}

export function worklist(campaign: Campaign, user: User, topic: string): Worklist {
  const [reply, sightings] = withSnapshot(campaign, (snapshot) => {
    if (snapshot.dropped.has(topic)) throw new Refusal(problem('topic-dropped', { topic }), 'forbidden');
    const state = loadTopic(snapshot, topic);
    const seat = requireSeat(state.panel, user, topic);
    const holders = state.panel[seat];
    const sightings = new Sightings(campaign, topic);
    const sentBack = awaitingSecondLook(campaign, state);
    const items = (works: Work[]): WorklistItem[] => {
      const titles = headingsOf(campaign, works, user);
      return seatEvents(campaign, works, holders).map((events, index) => {
        const work = works[index]!;
        const standing = standingEvent(events, 'grade', holders);
        const shown = [...(standing ? [standing] : []), ...rivalsOf(events, 'grade', holders)];
        if (shown.some((event) => event.person !== user.id && isStated(event))) sightings.add(work, user.id, 'seat');
        const rivals = describeRivals(snapshot, events, 'grade', holders);
        return {
          work: work.id,
          documents: work.documents,
          ...titles[index]!,
          ...seatMark(events, holders),
          version: versionOf(standing, user),
          edition: standing?.edition ?? 0,
          ...(standing && standing.person !== user.id && { inherited: true }),
          ...(rivals.length > 0 && { rivals }),
          ...(sentBack.has(work) && { secondLook: true }),
        };
      });
    };
    const queue = inJudgingOrder(campaign, queueOf(state, seat), user);
    const queued = new Set(queue);
    const aside = state.works.filter((work) => !queued.has(work) && work.events.some((event) => isBy(event, holders)));
    const list: Worklist = {
      topic: readTopic(campaign, topic),
      seat,
      seats: state.panel.second.length > 0 ? 2 : 1,
      pooled: state.depth !== null,
      languages: searchLanguages(campaign),
      works: items(queue),
      flagged: items(aside).filter(({ unsure, note, passages }) => unsure || note || passages.length > 0),
      decided: decidedWorks(new Viewpoint(campaign, user, state), state.works),
      textStamp: textStamp(campaign),
      edition: lastEdit(campaign),
      edits: editsOf(campaign, topic, EDITS_SHOWN),
      ...(snapshot.yieldRule && { mayGrow: true }),
    };
    return [list, sightings] as const;
  });
  sightings.save();
  return reply;
}

export function workTexts(campaign: Campaign, works: readonly string[]): WorkText[] {
  return works.map((work) => {
    const ids = workOf(campaign, work).documents;
    const documents = ids.flatMap((id) => readStructured(campaign, id) ?? []);
    const withoutText = ids.filter((id) => !documents.some((document) => document.id === id));
    const awaited = awaitedAmong(campaign, withoutText);
    return { work, documents, withoutText, ...(awaited.length > 0 && { awaited }) };
  });
}
