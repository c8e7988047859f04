/** How the opinions, concessions, imports and rulings on one work yield its final grade. */
import {
  blindOpinionOf,
  gradersOf,
  isStated,
  knownAsOneWork,
  type LoggedEvent,
  opinionFrom,
  opinionOf,
  sameOpinion,
  standingEvents,
} from './opinions.ts';

/** A seat lists the people who have held it, its present holder last; it is empty when unassigned. */
export interface Panel {
  primary: readonly number[];
  second: readonly number[];
  models: ReadonlySet<number>;
}

/** Why a work is to be judged: a run or a preliminary search pooled it, interactive search alone found it, or neither. */
export type Origin = 'pool' | 'search' | 'other';

export interface Verdict {
  state: 'final' | 'unjudged' | 'disputed' | 'conflict' | 'cannot-judge' | 'left-out';
  grade: string | null;
  basis: 'ruling' | 'import' | 'assessors';
  /** A grade changed after the ruling, which stands but deserves another look. */
  revisit: boolean;
}

/** People who graded the work and hold neither seat. */
export const othersOn = (events: readonly LoggedEvent[], { primary, second, models }: Panel): number[] =>
  gradersOf(events).filter((person) => !models.has(person) && !primary.includes(person) && !second.includes(person));

/** The two seats, and then each other person. */
export const voicesOn = (events: readonly LoggedEvent[], panel: Panel): (readonly number[])[] => [
  panel.primary,
  panel.second,
  ...othersOn(events, panel).map((person) => [person]),
];

/** A find is the primary's alone. A work that was graded as part of the pool never becomes one. */
export const isFind = (events: readonly LoggedEvent[], origin: Origin): boolean =>
  origin === 'search' && !events.some((event) => event.pooled && event.decides && isStated(event));

function changedSince(events: readonly LoggedEvent[], seq: number, voice: readonly number[], of = opinionOf): boolean {
  const before = events.filter((event) => event.seq < seq);
  return of(before, voice)?.grade !== of(events, voice)?.grade;
}

/** The second seat's concession, while it is to the primary's grade and that seat has formed no new opinion. */
function concessionOn(events: readonly LoggedEvent[], { primary, second }: Panel): LoggedEvent[] {
  const standing = standingEvents(events, 'concession', second);
  const conceded = opinionFrom(standing);
  if (!conceded || conceded.grade !== opinionOf(events, primary)?.grade) return [];
  const lapsed =
    changedSince(events, conceded.seq, second) ||
    second.some((holder) => changedSince(events, conceded.seq, [holder], blindOpinionOf));
  return lapsed ? [] : standing;
}

const verdict = (state: Verdict['state'], basis: Verdict['basis'], grade: string | null = null): Verdict => ({
  state,
  grade,
  basis,
  revisit: false,
});

function assessorsVerdict(
  events: readonly LoggedEvent[],
  panel: Panel,
  origin: Origin,
  concession: readonly LoggedEvent[],
): Verdict {
  const [primary, ownSecond, ...others] = voicesOn(events, panel).map((voice) => opinionOf(events, voice));
  const second = opinionFrom(concession) ?? ownSecond;
  const primaryAlone = panel.primary.length > 0 && isFind(events, origin);
  const opinions = (primaryAlone ? [primary] : [primary, second, ...others]).filter((given) => given !== undefined);
  const waiting = (panel.primary.length > 0 && !primary) || (panel.second.length > 0 && !second && !primaryAlone);
  if (waiting || opinions.length === 0) return verdict('unjudged', 'assessors');
  if (opinions.some(({ conflict }) => conflict)) return verdict('conflict', 'assessors');
  if (opinions.some(({ grade }) => grade === null)) return verdict('cannot-judge', 'assessors');
  const { grade } = opinions[0]!;
  if (opinions.some((opinion) => opinion.grade !== grade)) return verdict('disputed', 'assessors');
  return verdict('final', 'assessors', grade);
}

/** The verdict, and the events by which it overrides someone's grade. */
function settle(events: readonly LoggedEvent[], panel: Panel, origin: Origin): [Verdict, LoggedEvent[]] {
  const rulings = standingEvents(events, 'ruling');
  const ruling = opinionFrom(rulings);
  if (ruling?.conflict) return [verdict('conflict', 'ruling'), []];
  if (ruling) {
    const revisit = voicesOn(events, panel).some((voice) => changedSince(events, ruling.seq, voice));
    return [{ ...verdict(ruling.grade === null ? 'left-out' : 'final', 'ruling', ruling.grade), revisit }, rulings];
  }
  const imports = standingEvents(events, 'final');
  const imported = opinionFrom(imports);
  if (imported) return [verdict(imported.conflict ? 'conflict' : 'final', 'import', imported.grade), imports];
  const concession = concessionOn(events, panel);
  return [assessorsVerdict(events, panel, origin, concession), concession];
}

const isSettled = ({ state }: Verdict) => state === 'final' || state === 'left-out';

/** Whether a part of the work that was judged by itself came out otherwise, or was heading that way. */
function contradicts(part: readonly LoggedEvent[], whole: Verdict, panel: Panel, origin: Origin): boolean {
  const own = decide(part, panel, origin);
  if (isSettled(own)) return own.grade !== whole.grade;
  const differs = (voice: readonly number[]) => (opinionOf(part, voice)?.grade ?? whole.grade) !== whole.grade;
  return own.state === 'conflict' || voicesOn(part, panel).some(differs);
}

/** `events` are one work's, oldest first. */
export function decide(events: readonly LoggedEvent[], panel: Panel, origin: Origin): Verdict {
  const first = events[0];
  if (!first) return verdict('unjudged', 'assessors');
  // Published qrels are hundreds of thousands of works with this one event.
  if (events.length === 1 && first.kind === 'final' && first.grade !== null)
    return verdict('final', 'import', first.grade);
  // And most other works have nothing that could override a grade.
  if (events.every(({ kind }) => kind === 'grade')) return assessorsVerdict(events, panel, origin, []);
  const [whole, overriding] = settle(events, panel, origin);
  const grounds = overriding.filter(isStated);
  if (!isSettled(whole) || grounds.length === 0) return whole;
  // A ruling, an import or a concession speaks only for the documents that were one work with it.
  const pairedLater = events.filter((event) => !grounds.some((ground) => knownAsOneWork(ground, event)));
  return pairedLater.length > 0 && contradicts(pairedLater, whole, panel, origin)
    ? verdict('conflict', whole.basis)
    : whole;
}

export const awaitsRuling = ({ state }: Verdict): boolean =>
  state === 'disputed' || state === 'conflict' || state === 'cannot-judge';

/** The voice's opinion is no longer the one that it formed blind. */
export const changedAfterSeeing = (events: readonly LoggedEvent[], voice: readonly number[]): boolean =>
  events.some(({ afterSeeing }) => afterSeeing) &&
  !sameOpinion(opinionOf(events, voice), blindOpinionOf(events, voice));
