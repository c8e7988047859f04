/** What a grade entry does to its seat's mark. */

import type { Mark } from '../../../schema/api/judging.ts';
import { distinctPassages, MOST_PASSAGES, passagesAfter } from '../../../schema/passages.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { IdList, IdTable } from '../../ir/id-table.ts';
import { gradersOf, isStated, opinionOf, standingEvents } from '../../ir/opinions.ts';
import { Refusal } from '../../ir/refusal.ts';
import { addCandidate, removeCandidate } from '../../store/candidates.ts';
import { isConnected } from '../../store/corpus.ts';
import { importedLanguages } from '../../store/documents.ts';
import { isPooled } from '../../store/pools.ts';
import { readVocabulary } from '../../store/runs.ts';
import { sightingsOf } from '../../store/sightings.ts';
import { LIVE } from '../../store/staging.ts';
import { canBeJudged } from '../corpus/corpus.ts';
import { SEATS } from '../state/topic-state.ts';
import { annotations, markOf, requireSeat, seatMark } from './marks.ts';
import { isStale, knownTo, type Reading, type Submission } from './submission.ts';

/** Generous, since a grade may arrive after the pool that offered the work has been replaced. */
function isKnown({ campaign, entry, work: { documents, events, origin } }: Submission): boolean {
  return (
    events.length > 0 ||
    origin !== 'other' ||
    importedLanguages(campaign, documents).size > 0 ||
    // A find cannot be checked without the cluster, for which no grade waits.
    (entry.query !== undefined && isConnected(campaign) && canBeJudged(entry.work)) ||
    new IdList(readVocabulary(campaign, entry.topic))
      .positionsIn(IdTable.of(documents))
      .some((position) => position >= 0)
  );
}

/** A search result may be flagged first and graded later, from the list, where no query comes with it. */
function recordFind({ campaign, user, entry: { topic, work, query }, work: { origin }, events }: Submission): void {
  const searchedEarlier =
    origin === 'other' && events.some((event) => event.person === user.id && event.query !== null);
  if (query !== undefined || searchedEarlier)
    addCandidate(campaign, LIVE, topic, work, isPooled(campaign, topic) ? 'interactive' : 'preliminary');
}

/** A find whose only grade is undone was a slip, and must not reach the other assessor or the qrels. */
function withdrawFind({ campaign, user, entry, work, events }: Submission): void {
  const inBrowser = events.filter(({ imported }) => !imported);
  if (gradersOf(inBrowser).some((person) => person !== user.id && opinionOf(inBrowser, [person]))) return;
  for (const document of work.documents) removeCandidate(campaign, LIVE, entry.topic, document);
}

/** Where the note has changed since its author saw it, theirs joins it, or takes the place of the part that they knew. */
function mergedNote(present: string, edited: string, known: string): string {
  if (present === known || present === edited) return edited;
  const parts = known && present.includes(known) ? [present.replace(known, () => edited)] : [present, edited];
  return parts
    .map((part) => part.trim())
    .filter(Boolean)
    .join('\n');
}

/** Someone who has handed a topic over may still have entries on their way. They fill gaps, and overwrite nothing. */
function annotated({ user, entry, events }: Submission, holders: readonly number[], before: Mark): Mark {
  const mark = markOf({ ...before, ...entry });
  const isOvertaken =
    holders.at(-1) !== user.id && annotations(events, holders).some(({ person }) => person !== user.id);
  const known = entry.replacesNote ?? (isOvertaken ? '' : before.note);
  if (entry.note !== undefined) mark.note = mergedNote(before.note, entry.note, known);
  if (isOvertaken) mark.unsure ||= before.unsure;
  const passages = passagesAfter(before.passages, entry);
  mark.passages = isOvertaken ? distinctPassages([...passages, ...before.passages]) : passages;
  if (mark.passages.length > Math.max(MOST_PASSAGES, before.passages.length))
    throw new Refusal(problem('too-many-passages', { most: MOST_PASSAGES }));
  return mark;
}

/** Fields that the entry leaves out stay as they were, so a note from one device cannot undo a grade from another. */
export function readGrade(submission: Submission): Reading {
  const { campaign, user, entry, panel, work, events } = submission;
  const holders = panel[SEATS.find((seat) => panel[seat].includes(user.id)) ?? requireSeat(panel, user, entry.topic)];
  if (!isKnown(submission)) throw new Refusal(problem('no-document', { work: entry.work }));
  const added = [entry.evidence ?? [], entry.addPassages ?? []].flat();
  if (added.some(({ document, start, end }) => !work.documents.includes(document) || start >= end))
    throw new Refusal(problem('foreign-evidence'));

  const before = seatMark(events, holders);
  const mark = annotated(submission, holders, before);
  if (entry.grade) mark.cannotJudge = false;
  else if (entry.cannotJudge) mark.grade = null;
  const gives = Boolean(entry.grade || entry.cannotJudge);
  const clears = isStated(before) && !isStated(mark);
  const decides = gives || clears;
  const replaces = decides ? knownTo(submission) : null;
  const isLate = holders.at(-1) !== user.id && isStated(before);
  const isOutdated = isStale(submission, holders, replaces, standingEvents(events, 'grade', holders));
  const held = !decides ? null : isLate ? 'late' : isOutdated ? 'stale' : null;
  if (gives && !held) recordFind(submission);
  else if (clears && !held) withdrawFind(submission);
  const afterSeeing = sightingsOf(campaign, entry.topic, work.documents).some(({ person }) => person === user.id);
  return { event: { ...mark, decides, replaces, held, afterSeeing }, voice: holders };
}
