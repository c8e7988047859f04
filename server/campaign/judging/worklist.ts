/** What an assessor sees while judging. No run, rank, score or other person's grade may enter these replies. */
import { createHash } from 'node:crypto';
import type { MyTopic, Worklist, WorkText } from '../../../schema/api/judging.ts';
import { count, range } from '../../ir/collections.ts';
import { compareIds, sortedIds } from '../../ir/order.ts';
import type { Campaign } from '../../store/campaign.ts';
import { documentCounts, headings, readDocument } from '../../store/documents.ts';
import { eventsBySeq } from '../../store/judgments.ts';
import { counterparts, pairLanguages } from '../../store/pairs.ts';
import { allAssignments } from '../../store/people.ts';
import { readSettings } from '../../store/settings.ts';
import { readTopic } from '../../store/topics.ts';
import type { User } from '../accounts.ts';
import { withOverview } from '../overview.ts';
import { stageOf, tallyTopic } from '../tally.ts';
import { loadTopic, queueOf, seatProgress, type Work } from '../topic-state.ts';
import { BLANK, latestMark, markOf, requireSeat } from './marks.ts';

function marksOf(campaign: Campaign, works: readonly Work[], holders: readonly number[]) {
  const seqs = works.map(({ events }) => latestMark(events, holders)?.seq ?? 0);
  const marks = new Map(eventsBySeq(campaign, seqs).map((event) => [event.seq, markOf(event)]));
  return seqs.map((seq) => marks.get(seq) ?? BLANK);
}

export const myTopics = (campaign: Campaign, user: User): MyTopic[] =>
  withOverview(campaign, (overview) =>
    allAssignments(campaign)
      .filter(({ holders }) => holders.at(-1) === user.id)
      .map(({ topic, seat, holders }) => {
        const state = loadTopic(overview, topic);
        const tally = tallyTopic(state);
        const stage = stageOf(state, tally);
        const open = stage === 'reconciling' || stage === 'finished';
        return {
          topic: readTopic(campaign, topic),
          seat,
          stage,
          ...seatProgress(state, seat),
          unsure: count(marksOf(campaign, state.works, holders), ({ unsure }) => unsure),
          disputes: open ? tally.disputed + tally.cannotJudge + tally.revisit : null,
        };
      }),
  );

/** A random place comes from a hash, so each assessor has their own order and new works do not disturb it. */
function inJudgingOrder(campaign: Campaign, works: readonly Work[], user: User): Work[] {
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

export const worklist = (campaign: Campaign, user: User, topic: string): Worklist =>
  withOverview(campaign, (overview) => {
    const state = loadTopic(overview, topic);
    const seat = requireSeat(state.panel, user, topic);
    const queue = inJudgingOrder(campaign, queueOf(state, seat), user);
    const queued = new Set(queue);
    const aside = state.works.filter((work) => !queued.has(work) && latestMark(work.events, state.panel[seat]));
    const items = (works: Work[]) => {
      const marks = marksOf(campaign, works, state.panel[seat]);
      const titles = headingsOf(campaign, works, user);
      return works.map(({ id, documents }, index) => ({ work: id, documents, ...titles[index]!, ...marks[index]! }));
    };
    return {
      topic: readTopic(campaign, topic),
      seat,
      pooled: state.depth !== null,
      languages: sortedIds([...documentCounts(campaign).keys(), ...pairLanguages(campaign)]).filter(Boolean),
      works: items(queue),
      flagged: items(aside).filter(({ unsure, note, evidence }) => unsure || note || evidence),
    };
  });

/** The work that a document belongs to. */
export function workOf(campaign: Campaign, document: string): { work: string; documents: string[] } {
  const pairs = counterparts(campaign, [document]);
  return {
    work: pairs[0]?.work ?? document,
    documents: pairs.length > 0 ? pairs.map((pair) => pair.document) : [document],
  };
}

export function workTexts(campaign: Campaign, works: readonly string[]): WorkText[] {
  return works.map((work) => {
    const ids = workOf(campaign, work).documents;
    const documents = ids.flatMap((id) => readDocument(campaign, id) ?? []);
    return { work, documents, withoutText: ids.filter((id) => !documents.some((document) => document.id === id)) };
  });
}
