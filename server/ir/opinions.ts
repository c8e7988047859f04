/** What the judgment log of one work says that a person or a seat thinks of it. Events are always oldest first. */

export type EventKind = 'grade' | 'final' | 'ruling' | 'concession' | 'comment';

export interface LoggedEvent {
  seq: number;
  document: string;
  kind: EventKind;
  person: number | null;
  grade: string | null;
  cannotJudge: boolean;
  imported: boolean;
  /** False where only a flag, note or passage changed. */
  decides: boolean;
  /** Why the event is kept without counting; the migration explains each. */
  held: 'stale' | 'late' | 'outranked' | null;
  afterSeeing: boolean;
  /** The work was in the pool at the time, so it was not a find. */
  pooled: boolean;
  /** The work's other documents at the time, separated by spaces. */
  counterparts: string | null;
}

export interface Opinion {
  /** Null for "cannot judge" and for a conflict. */
  grade: string | null;
  /** Two documents of the work were given different grades. */
  conflict: boolean;
  seq: number;
}

/** A seat's holders, one person as `[person]`, or, undefined, anyone. */
export type Voice = readonly number[] | undefined;

export const isBy = ({ person }: LoggedEvent, voice: Voice): boolean =>
  !voice || (person !== null && voice.includes(person));

/** As opposed to clearing a grade. */
export const isStated = ({ grade, cannotJudge }: Pick<LoggedEvent, 'grade' | 'cannotJudge'>): boolean =>
  grade !== null || cannotJudge;

/** A grade that another holder of the seat outranks is still its author's own opinion. */
export const counts = ({ held }: LoggedEvent, voice: Voice): boolean =>
  held === null || (held === 'outranked' && voice?.length === 1);

const stands = (event: LoggedEvent, kind: EventKind, voice: Voice): boolean =>
  event.kind === kind && event.decides && isBy(event, voice) && counts(event, voice);

/** Each document's last word, since documents may be paired after they were judged. Time alone decides. */
export function standingEvents<Event extends LoggedEvent>(
  events: readonly Event[],
  kind: EventKind,
  voice?: Voice,
): Event[] {
  let standing: Event[] = [];
  for (const event of events) {
    if (!stands(event, kind, voice)) continue;
    standing =
      standing.length === 0 ? [event] : [...standing.filter(({ document }) => document !== event.document), event];
  }
  return standing;
}

export function opinionFrom(standing: readonly LoggedEvent[]): Opinion | undefined {
  const stated = standing.filter(isStated);
  const last = stated.at(-1);
  if (!last) return undefined;
  const conflict = stated.some(({ grade }) => grade !== last.grade);
  return { grade: conflict ? null : last.grade, conflict, seq: last.seq };
}

export function opinionOf(events: readonly LoggedEvent[], voice: readonly number[]): Opinion | undefined {
  // The last word, found without making lists, while the voice has spoken of only one document.
  let last: LoggedEvent | undefined;
  for (const event of events) {
    if (!stands(event, 'grade', voice)) continue;
    if (last && last.document !== event.document) return opinionFrom(standingEvents(events, 'grade', voice));
    last = event;
  }
  return last && isStated(last) ? { grade: last.grade, conflict: false, seq: last.seq } : undefined;
}

/** The last opinion formed before seeing anyone else's: the one that agreement is measured on. */
export const blindOpinionOf = (events: readonly LoggedEvent[], voice: readonly number[]): Opinion | undefined =>
  opinionOf(
    events.filter(({ afterSeeing }) => !afterSeeing),
    voice,
  );

export const sameOpinion = (a: Opinion | undefined, b: Opinion | undefined): boolean =>
  a?.grade === b?.grade && a?.conflict === b?.conflict;

export function gradersOf(events: readonly LoggedEvent[]): number[] {
  const graders: number[] = [];
  for (const { kind, person } of events)
    if (kind === 'grade' && person !== null && !graders.includes(person)) graders.push(person);
  return graders;
}

/** What differs from the grade that stands: each author's last that was held back, and those of documents paired later. */
export function rivalsOf<Event extends LoggedEvent>(events: readonly Event[], kind: EventKind, voice?: Voice): Event[] {
  if (events.every(({ held, document }) => held === null && document === events[0]!.document)) return [];
  const standing = standingEvents(events, kind, voice);
  const winner = standing.findLast(isStated);
  const since = standing.at(-1)?.seq ?? 0;
  const held = events.filter(
    (event) => event.kind === kind && event.decides && event.seq > since && isBy(event, voice),
  );
  const paired = kind === 'grade' ? standing.filter(isStated) : [];
  return [...paired, ...new Map(held.map((event) => [event.person, event])).values()].filter(
    ({ grade, cannotJudge }) => winner && (grade !== winner.grade || cannotJudge !== winner.cannotJudge),
  );
}

/** Whether the later of two events was made in the knowledge that both concern one work. */
export function knownAsOneWork(a: LoggedEvent, b: LoggedEvent): boolean {
  const [earlier, later] = a.seq < b.seq ? [a, b] : [b, a];
  return a.document === b.document || (later.counterparts?.split(' ').includes(earlier.document) ?? false);
}
