/** Which works each seat is asked to grade. */
import type { Seat } from '../../../schema/api/people.ts';
import { count } from '../../ir/collections.ts';
import { gradersOf, isBy, opinionOf } from '../../ir/opinions.ts';
import { isFind, type Panel } from '../../ir/verdict.ts';
import { isDueToDeepen, type JudgedWork, SEATS, type TopicState, type Work } from './topic-state.ts';

const gradedByPeople = ({ events }: JudgedWork, { models }: Panel): boolean =>
  gradersOf(events).some((person) => !models.has(person) && opinionOf(events, [person]));

/** Pooled, in the wide sense: the work has a source, or a judgment that makes its source *other*. */
export const isInPool = (work: JudgedWork, panel: Panel): boolean =>
  work.origin !== 'other' ||
  work.events.some(({ kind }) => kind === 'final' || kind === 'ruling') ||
  gradedByPeople(work, panel);

/** The seat is filled, and has yet to grade a work that it must. */
export function owes(panel: Panel, seat: Seat, work: JudgedWork): boolean {
  const { events, origin, verdict } = work;
  if (panel[seat].length === 0 || verdict.basis !== 'assessors' || opinionOf(events, panel[seat])) return false;
  if (seat === 'second' && isFind(events, origin)) return false;
  return origin !== 'other' || gradedByPeople(work, panel);
}

/** The works that a seat must grade or has graded. */
export const queueOf = ({ works, panel }: TopicState, seat: Seat): Work[] =>
  works.filter((work) => opinionOf(work.events, panel[seat]) || owes(panel, seat, work));

export function seatProgress({ works, panel }: TopicState, seat: Seat): { judged: number; works: number } {
  const judged = count(works, ({ events }) => opinionOf(events, panel[seat]));
  return { judged, works: judged + count(works, (work) => owes(panel, seat, work)) };
}

/**
 * Finds are the primary's own affair, and hold nobody up. Grades that came in a file were handed in as a whole, so they
 * are complete without the unpooled works that only someone else's file holds. Nobody has graded all of a topic
 * that is about to go deeper.
 */
export function hasGradedAll(state: TopicState, seat: Seat): boolean {
  const { works, panel } = state;
  if (isDueToDeepen(state)) return false;
  const left = works.filter((work) => owes(panel, seat, work) && !isFind(work.events, work.origin));
  return (
    left.length === 0 ||
    (left.every(({ origin }) => origin === 'other') &&
      works.some(({ events }) => events.some((event) => event.imported && isBy(event, panel[seat]))))
  );
}

export const bothGradedAll = (state: TopicState): boolean => SEATS.every((seat) => hasGradedAll(state, seat));
