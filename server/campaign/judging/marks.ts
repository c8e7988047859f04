import type { Mark } from '../../../schema/api/judging.ts';
import { Refusal } from '../../ir/refusal.ts';
import type { LoggedEvent, Panel } from '../../ir/verdict.ts';
import type { User } from '../accounts.ts';
import { seatOf } from '../topic-state.ts';

export const BLANK: Mark = { grade: null, cannotJudge: false, unsure: false, note: '', evidence: null };

export const markOf = ({ grade, cannotJudge, unsure, note, evidence }: Mark): Mark => ({
  grade,
  cannotJudge,
  unsure,
  note,
  evidence,
});

/** The event that holds a seat's present mark: the last from the latest holder who touched the work. */
export function latestMark<Event extends LoggedEvent>(
  events: readonly Event[],
  holders: readonly number[],
): Event | undefined {
  return holders
    .flatMap((holder) => events.findLast(({ kind, person }) => kind === 'grade' && person === holder) ?? [])
    .at(-1);
}

export function requireSeat(panel: Panel, user: User, topic: string) {
  const seat = seatOf(panel, user.id);
  if (!seat) throw new Refusal(`Topic ${topic} is not assigned to you.`, 'forbidden');
  return seat;
}
