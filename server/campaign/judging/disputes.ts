/** What is at issue in a work, and who may settle it. */
import type { Dispute } from '../../../schema/api/judging.ts';
import type { Seat } from '../../../schema/api/people.ts';
import { awaitsRuling, decide, type Panel } from '../../ir/verdict.ts';
import type { User } from '../people/accounts.ts';
import type { JudgedWork } from '../state/topic-state.ts';

/** Why the log puts a work up for reconciliation, even if that is settled by now; undefined if it does not. */
export function causeOf(panel: Panel, { events, origin, verdict }: JudgedWork): Dispute['cause'] | undefined {
  const given = events.filter(({ kind }) => kind === 'grade' || kind === 'final');
  const isAsGiven = given.length === events.length;
  if (isAsGiven && !awaitsRuling(verdict)) return undefined;
  const { state } = isAsGiven || verdict.state === 'conflict' ? verdict : decide(given, panel, origin);
  return state === 'conflict' || state === 'cannot-judge' ? state : 'disputed';
}

/** The primary rules on disagreements. The organizer also settles what assessors could not judge, and conflicts. */
export const mayRule = (user: User, seat: Seat | undefined, cause: Dispute['cause']): boolean =>
  seat === 'primary' || (user.role === 'organizer' && cause !== 'disputed');
