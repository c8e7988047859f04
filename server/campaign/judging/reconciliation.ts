import type { Dispute, Reconciliation } from '../../../schema/api/judging.ts';
import type { Seat } from '../../../schema/api/people.ts';
import { groupBy } from '../../ir/collections.ts';
import { compareIds } from '../../ir/order.ts';
import { isRelevant, LEVELS } from '../../ir/scale.ts';
import { awaitsRuling, decide, gradersOf, opinionOf, type Verdict } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { eventsOnDocuments, type FullEvent } from '../../store/judgments.ts';
import { readTopic } from '../../store/topics.ts';
import type { User } from '../accounts.ts';
import { type Overview, withOverview } from '../overview.ts';
import { bothFinished, interactiveOnly, loadTopic, SEATS, type TopicState, type Work } from '../topic-state.ts';
import { latestMark, markOf, requireSeat } from './marks.ts';
import { headingsOf } from './worklist.ts';

/** Why a work is up for reconciliation, even if that is settled by now; undefined if it never was. */
export function causeOf({ panel }: TopicState, work: Work): Dispute['cause'] | undefined {
  const given = work.events.filter(({ kind }) => kind === 'grade' || kind === 'final');
  if (given.length === work.events.length && !awaitsRuling(work.verdict)) return undefined;
  const { state }: Verdict =
    work.verdict.state === 'conflict' ? work.verdict : decide(given, panel, interactiveOnly(work));
  return state === 'conflict' || state === 'cannot-judge' ? state : 'disputed';
}

/** The primary rules on disagreements. The organizer also settles what assessors could not judge, and conflicts. */
export const mayRule = (user: User, seat: Seat | undefined, cause: Dispute['cause']): boolean =>
  seat === 'primary' || (user.role === 'organizer' && cause !== 'disputed');

function opinionsOn(overview: Overview, { panel }: TopicState, events: readonly FullEvent[]): Dispute['opinions'] {
  const others = gradersOf(events).filter((person) => !SEATS.some((seat) => panel[seat].includes(person)));
  const voices = [
    ...SEATS.map((seat) => ({ seat, holders: panel[seat] })),
    ...others.map((person) => ({ seat: null, holders: [person] })),
  ];
  const latestByDocument = (own: readonly FullEvent[]) => [
    ...new Map(own.map((event) => [event.document, event])).values(),
  ];
  const spoken = voices.flatMap(({ seat, holders }) => {
    const last = latestMark(events, holders);
    if (!last) return [];
    const own = latestByDocument(events.filter(({ kind, person }) => kind === 'grade' && person === last.person));
    const name = overview.nameOf(last.person!);
    if (own.every(({ grade }) => grade === last.grade)) return { name, seat, ...markOf(last) };
    return own.map((event) => ({ name: `${name} (${event.document})`, seat, ...markOf(event) }));
  });
  const imported = latestByDocument(events.filter(({ kind }) => kind === 'final')).map((event) => ({
    name: event.document,
    seat: null,
    ...markOf(event),
  }));
  return [...spoken, ...imported].filter(({ grade, cannotJudge }) => grade !== null || cannotJudge);
}

function settlementOf({ verdict, events }: Work, { panel }: TopicState): Dispute['settled'] {
  if (awaitsRuling(verdict) || verdict.state === 'unjudged') return null;
  if (verdict.basis === 'ruling') return 'ruling';
  const own = opinionOf(events, panel.second);
  return own && own.grade !== verdict.grade && verdict.basis === 'assessors' ? 'concession' : 'agreement';
}

export const reconciliation = (campaign: Campaign, user: User, topic: string): Reconciliation =>
  withOverview(campaign, (overview) => {
    const state = loadTopic(overview, topic);
    const seat = user.role === 'organizer' ? undefined : requireSeat(state.panel, user, topic);
    const reply = { topic: readTopic(campaign, topic), seat: seat ?? null };
    if (seat && !bothFinished(state)) return { ...reply, open: false, disputes: [] };

    const works = state.works.filter((work) => causeOf(state, work));
    const titles = headingsOf(campaign, works, user);
    const log = eventsOnDocuments(
      campaign,
      topic,
      works.flatMap((work) => work.documents),
    ).filter(({ person }) => !overview.models.has(person ?? 0));
    const byDocument = groupBy(log, ({ document }) => document);
    const disputes = works.map((work, index): Dispute => {
      const events = work.documents.flatMap((document) => byDocument.get(document) ?? []).sort((a, b) => a.seq - b.seq);
      const cause = causeOf(state, work)!;
      const opinions = opinionsOn(overview, state, events);
      const grades = overview.scale.filter(({ label }) => opinions.some(({ grade }) => grade === label));
      return {
        work: work.id,
        title: titles[index]!.title,
        cause,
        opinions,
        settled: settlementOf(work, state),
        grade: work.verdict.grade,
        revisit: work.verdict.revisit,
        crosses: LEVELS.find((level) => new Set(grades.map((grade) => isRelevant(grade, level))).size > 1) ?? null,
        canRule: mayRule(user, seat, cause),
        history: events.map(({ at, person, kind, document, grade, cannotJudge, note }) => ({
          at: new Date(at).toISOString(),
          name: person === null ? null : overview.nameOf(person),
          kind,
          document,
          grade,
          cannotJudge,
          note,
        })),
      };
    });
    const urgency = ({ crosses }: Dispute) => ['rigid', 'relaxed', null].indexOf(crosses);
    return {
      ...reply,
      open: true,
      disputes: disputes.sort((a, b) => urgency(a) - urgency(b) || compareIds(a.work, b.work)),
    };
  });
