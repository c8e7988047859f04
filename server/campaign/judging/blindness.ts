/** Who may see whose grades. Whatever shows someone another's grade asks here first, and has it recorded here. */
import type { Dispute } from '../../../schema/api/judging.ts';
import type { Seat } from '../../../schema/api/people.ts';
import { groupBy } from '../../ir/collections.ts';
import { isBy, isStated, type LoggedEvent, opinionOf } from '../../ir/opinions.ts';
import { awaitsRuling, isFind, type Panel } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { addSightings, finishesOf, openedTo, openTo, type Sighting, sightingsOf } from '../../store/sightings.ts';
import type { User } from '../people/accounts.ts';
import { hasGradedAll, owes } from '../state/queues.ts';
import { type JudgedWork, SEATS, type TopicState } from '../state/topic-state.ts';
import { causeOf } from './disputes.ts';
import { requireSeat } from './marks.ts';

const presentHolders = (panel: Panel): number[] => SEATS.flatMap((seat) => panel[seat].slice(-1));

/** The filled seats for which reconciliation has not been stored as open. */
export function unopenedSeats(campaign: Campaign, topic: string, panel: Panel): Seat[] {
  const opened = openedTo(campaign, topic);
  return SEATS.filter((seat) => panel[seat].length > 0 && !panel[seat].some((holder) => opened.has(holder)));
}

/** The people for whom reconciliation opens now, because both have just been found to have graded everything. */
export function dueToOpen(campaign: Campaign, state: TopicState): number[] {
  const { topic, panel, works } = state;
  const unopened = unopenedSeats(campaign, topic, panel);
  const begun = works.some((work) => opinionOf(work.events, panel.primary) || causeOf(panel, work));
  return begun && unopened.length > 0 && unopened.every((seat) => hasGradedAll(state, seat))
    ? presentHolders(panel)
    : [];
}

/** The sightings of some works of a topic, and those about to be added. */
export class Sightings {
  private readonly stored: Map<string, Sighting[]>;
  private readonly fresh: Sighting[] = [];

  constructor(
    private readonly campaign: Campaign,
    private readonly topic: string,
    documents?: readonly string[],
  ) {
    this.stored = groupBy(sightingsOf(campaign, topic, documents), ({ document }) => document);
  }

  of({ documents }: Pick<JudgedWork, 'documents'>): Sighting[] {
    if (this.stored.size === 0) return [];
    return documents.flatMap((document) => this.stored.get(document) ?? []);
  }

  add({ documents }: JudgedWork, person: number, shown: Sighting['shown']): void {
    for (const document of documents) {
      if (!this.stored.get(document)?.some((old) => old.person === person && old.shown === shown))
        this.fresh.push({ document, person, shown });
    }
  }

  /** Before the reply leaves, so that no later grade can pass for a blind one. */
  save(): void {
    if (this.fresh.length > 0) this.campaign.write(() => addSightings(this.campaign, this.topic, this.fresh.splice(0)));
  }
}

/** One person's view of a topic's reconciliation. An organizer has no seat, and sees everything. */
export class Viewpoint {
  readonly seat: Seat | undefined;
  /** Whether they may see anything at all. */
  readonly open: boolean;
  /** Whether works that they have not seen yet may join those that they have. */
  private readonly bothReady: boolean;
  private readonly opening: number[];
  private readonly sightings: Sightings;
  private readonly finishedAt: number | undefined;

  /** With one work in place of the whole topic, only an opening that is stored counts. */
  constructor(
    private readonly campaign: Campaign,
    private readonly user: User,
    private readonly scope: TopicState | (Pick<TopicState, 'topic' | 'panel'> & { work: JudgedWork }),
  ) {
    const { topic, panel } = scope;
    const whole = 'works' in scope;
    const unopened = unopenedSeats(campaign, topic, panel);
    this.seat = user.role === 'organizer' ? undefined : requireSeat(panel, user, topic);
    this.bothReady = unopened.every((seat) => whole && hasGradedAll(scope, seat));
    this.open = !this.seat || this.bothReady || !unopened.includes(this.seat);
    this.opening = whole && this.seat ? dueToOpen(campaign, scope) : [];
    this.sightings = new Sightings(campaign, topic, whole ? undefined : scope.work.documents);
    this.finishedAt = finishesOf(campaign, topic).get(user.id);
  }

  /** What reconciliation has shown of the work, to this person or to those who hold or held its seats. */
  private showings(work: JudgedWork): Sighting[] {
    const { panel } = this.scope;
    return this.sightings
      .of(work)
      .filter(({ shown }) => shown !== 'seat')
      .filter(({ person }) => person === this.user.id || SEATS.some((seat) => panel[seat].includes(person)));
  }

  hasSeen(work: JudgedWork): boolean {
    return this.sightings.of(work).some(({ person, shown }) => shown !== 'seat' && person === this.user.id);
  }

  /** A work that has been opened stays open; any other waits until both have graded it. */
  maySee(work: JudgedWork): boolean {
    const { seat, scope } = this;
    if (!seat || this.hasSeen(work)) return true;
    if (!this.bothReady || owes(scope.panel, seat, work)) return false;
    return this.showings(work).length > 0 || !SEATS.some((each) => owes(scope.panel, each, work));
  }

  /** They have graded it since they last said that they had finished. A file of grades says so by itself. */
  isUnfinished(work: JudgedWork): boolean {
    const holders = this.seat ? this.scope.panel[this.seat] : [];
    const handedIn = (event: LoggedEvent) =>
      event.kind === 'grade' &&
      isBy(event, holders) &&
      isStated(event) &&
      (event.imported || event.seq <= (this.finishedAt ?? 0));
    return opinionOf(work.events, holders) !== undefined && !work.events.some(handedIn) && !this.hasSeen(work);
  }

  /** A work that was once listed stays listed, whatever has become of its grades. */
  causeOf(work: JudgedWork): Dispute['cause'] | undefined {
    const present = causeOf(this.scope.panel, work);
    if (present && work.verdict.state !== 'unjudged') return present;
    const causes = this.showings(work).flatMap(({ shown }) => (shown === 'seat' || shown === 'agreed' ? [] : shown));
    return causes[0] ?? present;
  }

  /** What looking would tell them of others' grades. That a work is not listed says that the others agree. */
  private revelation(work: JudgedWork): Sighting['shown'] | undefined {
    const { events, origin, verdict } = work;
    const byOthers = (event: LoggedEvent) =>
      event.person !== this.user.id && !this.scope.panel.models.has(event.person ?? 0) && isStated(event);
    if (!events.some(byOthers)) return undefined;
    const agreed = this.seat && verdict.state === 'final' && verdict.basis === 'assessors' && !isFind(events, origin);
    return this.causeOf(work) ?? (agreed ? 'agreed' : undefined);
  }

  wouldReveal(work: JudgedWork): boolean {
    return !this.hasSeen(work) && this.revelation(work) !== undefined;
  }

  /** Call it after the read, and before the reply leaves. */
  recordSeeing(works: readonly JudgedWork[]): void {
    const { campaign, opening, sightings } = this;
    for (const work of works) {
      const shown = this.revelation(work);
      if (shown) sightings.add(work, this.user.id, shown);
    }
    if (opening.length > 0) campaign.write(() => openTo(campaign, this.scope.topic, opening));
    sightings.save();
  }
}

/** Works that a change is about to add must not hold up rulings for which the topic is ready. */
export const openingBeforeChange = (campaign: Campaign, state: TopicState): number[] =>
  state.depth !== null && state.works.some(({ verdict }) => awaitsRuling(verdict)) ? dueToOpen(campaign, state) : [];
