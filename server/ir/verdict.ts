/** How the judgment log of one work yields each person's opinion and the final grade. */

export type EventKind = 'grade' | 'final' | 'ruling' | 'concession' | 'comment';

export interface LoggedEvent {
  seq: number;
  document: string;
  kind: EventKind;
  person: number | null;
  grade: string | null;
  cannotJudge: boolean;
}

export interface Opinion {
  /** Null for "cannot judge" and for a conflict. */
  grade: string | null;
  /** Two documents of the work were given different grades. */
  conflict: boolean;
  seq: number;
}

/** A seat lists the people who have held it, its present holder last; it is empty when unassigned. */
export interface Panel {
  primary: readonly number[];
  second: readonly number[];
  models: ReadonlySet<number>;
}

export interface Verdict {
  state: 'final' | 'unjudged' | 'disputed' | 'conflict' | 'cannot-judge' | 'left-out';
  grade: string | null;
  basis: 'ruling' | 'import' | 'assessors';
  /** A grade changed after the ruling, which stands but deserves another look. */
  revisit: boolean;
}

/** Each document's last event counts, since documents may be paired after they were judged. */
function opinionFrom(events: readonly LoggedEvent[], kind: EventKind, person?: number): Opinion | undefined {
  const latest = new Map<string, LoggedEvent>();
  for (const event of events) {
    if (event.kind === kind && (person === undefined || event.person === person)) latest.set(event.document, event);
  }
  const stated = [...latest.values()].filter(({ grade, cannotJudge }) => grade !== null || cannotJudge);
  if (stated.length === 0) return undefined;
  const conflict = stated.some(({ grade }) => grade !== stated[0]!.grade);
  return { grade: conflict ? null : stated[0]!.grade, conflict, seq: Math.max(...stated.map(({ seq }) => seq)) };
}

/** The opinion of a seat, or of one person as `[person]`. Whoever last touched the work speaks for the seat. */
export function opinionOf(events: readonly LoggedEvent[], seat: readonly number[]): Opinion | undefined {
  const speaker = seat.findLast((person) => events.some((event) => event.kind === 'grade' && event.person === person));
  return speaker === undefined ? undefined : opinionFrom(events, 'grade', speaker);
}

export function gradersOf(events: readonly LoggedEvent[]): number[] {
  return [...new Set(events.flatMap(({ kind, person }) => (kind === 'grade' && person !== null ? [person] : [])))];
}

/** The second assessor's concession, while neither assessor has changed their grade. */
function concessionOf(events: readonly LoggedEvent[], { primary, second }: Panel): Opinion | undefined {
  const conceded = opinionFrom(
    events.filter(({ person }) => person !== null && second.includes(person)),
    'concession',
  );
  if (!conceded || conceded.grade !== opinionOf(events, primary)?.grade) return undefined;
  return regradedSince(events, conceded.seq, (person) => second.includes(person)) ? undefined : conceded;
}

/** A new note is a grade event too, so look for a real change. */
function regradedSince(events: readonly LoggedEvent[], seq: number, counts: (person: number) => boolean): boolean {
  const before = events.filter((event) => event.seq < seq);
  return gradersOf(events).some(
    (person) => counts(person) && opinionOf(before, [person])?.grade !== opinionOf(events, [person])?.grade,
  );
}

const verdict = (state: Verdict['state'], basis: Verdict['basis'], grade: string | null = null): Verdict => ({
  state,
  grade,
  basis,
  revisit: false,
});

function assessorsVerdict(events: readonly LoggedEvent[], panel: Panel, interactiveOnly: boolean): Verdict {
  const primary = opinionOf(events, panel.primary);
  const second = concessionOf(events, panel) ?? opinionOf(events, panel.second);
  const others = gradersOf(events)
    .filter((person) => !panel.models.has(person) && !panel.primary.includes(person) && !panel.second.includes(person))
    .map((person) => opinionOf(events, [person]));
  const primaryAlone = interactiveOnly && panel.primary.length > 0;
  const opinions = (primaryAlone ? [primary] : [primary, second, ...others]).filter((given) => given !== undefined);
  const waiting = (panel.primary.length > 0 && !primary) || (panel.second.length > 0 && !second && !primaryAlone);
  if (waiting || opinions.length === 0) return verdict('unjudged', 'assessors');
  if (opinions.some(({ conflict }) => conflict)) return verdict('conflict', 'assessors');
  if (opinions.some(({ grade }) => grade === null)) return verdict('cannot-judge', 'assessors');
  const { grade } = opinions[0]!;
  if (opinions.some((opinion) => opinion.grade !== grade)) return verdict('disputed', 'assessors');
  return verdict('final', 'assessors', grade);
}

/** `events` are one work's, oldest first. */
export function decide(events: readonly LoggedEvent[], panel: Panel, interactiveOnly: boolean): Verdict {
  const first = events[0];
  if (!first) return verdict('unjudged', 'assessors');
  // Published qrels are hundreds of thousands of works with this one event.
  if (events.length === 1 && first.kind === 'final' && first.grade !== null)
    return verdict('final', 'import', first.grade);
  const ruling = opinionFrom(events, 'ruling');
  if (ruling?.conflict) return verdict('conflict', 'ruling');
  if (ruling) {
    const revisit = regradedSince(events, ruling.seq, (person) => !panel.models.has(person));
    return { ...verdict(ruling.grade === null ? 'left-out' : 'final', 'ruling', ruling.grade), revisit };
  }
  const imported = opinionFrom(events, 'final');
  if (imported) return verdict(imported.conflict ? 'conflict' : 'final', 'import', imported.grade);
  return assessorsVerdict(events, panel, interactiveOnly);
}

export const awaitsRuling = ({ state }: Verdict): boolean =>
  state === 'disputed' || state === 'conflict' || state === 'cannot-judge';
