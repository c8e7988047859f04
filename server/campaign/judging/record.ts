/** Stores what people do in the browser. */
import type { Entry, EntryBatch, Mark, Receipt } from '../../../schema/api/judging.ts';
import { IdList, IdTable } from '../../ir/id-table.ts';
import { Refusal } from '../../ir/refusal.ts';
import { describeScale } from '../../ir/scale.ts';
import { gradersOf, opinionOf } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { addCandidate, isCandidate, removeCandidate } from '../../store/candidates.ts';
import { importedLanguages } from '../../store/documents.ts';
import { appendEvent, eventsOnDocuments, eventWithKey, type FullEvent } from '../../store/judgments.ts';
import { isPooled, poolHolds } from '../../store/pools.ts';
import { readVocabulary } from '../../store/runs.ts';
import { campaignId, readScale } from '../../store/settings.ts';
import { LIVE } from '../../store/staging.ts';
import type { User } from '../accounts.ts';
import { Overview } from '../overview.ts';
import { bothFinished, interactiveOnly, loadTopic, panelOf, SEATS } from '../topic-state.ts';
import { BLANK, latestMark, markOf, requireSeat } from './marks.ts';
import { causeOf, mayRule } from './reconciliation.ts';
import { workOf } from './worklist.ts';

/** An entry with what is already known of its work. */
interface Subject {
  campaign: Campaign;
  user: User;
  entry: Entry;
  documents: string[];
  events: FullEvent[];
}

const hasStoredSource = ({ campaign, entry: { topic }, documents }: Subject): boolean =>
  documents.some((document) => poolHolds(campaign, topic, document) || isCandidate(campaign, topic, document));

/** Generous, since a grade may arrive after the pool that offered the work has been replaced. */
function isKnown(subject: Subject): boolean {
  const { campaign, entry, documents, events } = subject;
  return (
    events.length > 0 ||
    importedLanguages(campaign, documents).size > 0 ||
    hasStoredSource(subject) ||
    new IdList(readVocabulary(campaign, entry.topic))
      .positionsIn(IdTable.of(documents))
      .some((position) => position >= 0)
  );
}

/** Fields that the entry leaves out stay as they were, so a note from one device cannot undo a grade from another. */
function gradeMark(subject: Subject): Mark {
  const { campaign, user, entry, documents, events } = subject;
  const panel = panelOf({ campaign, models: new Set() }, entry.topic);
  // Someone who has handed a topic over may still have grades on their way.
  const holders = panel[SEATS.find((seat) => panel[seat].includes(user.id)) ?? requireSeat(panel, user, entry.topic)];
  if (!isKnown(subject)) throw new Refusal(`The campaign has no document ${entry.work}.`);
  if (entry.evidence && (!documents.includes(entry.evidence.document) || entry.evidence.start >= entry.evidence.end)) {
    throw new Refusal('The evidence is not a passage of this work.');
  }
  const mark = markOf({ ...(latestMark(events, holders) ?? BLANK), ...entry });
  if (entry.grade) mark.cannotJudge = false;
  else if (entry.cannotJudge) mark.grade = null;
  if (entry.grade || entry.cannotJudge) recordFind(subject);
  else if (entry.grade === null && !mark.cannotJudge) withdrawFind(subject);
  return mark;
}

/** A search result may be flagged first and graded later, from the list, where no query comes with it. */
function recordFind(subject: Subject): void {
  const { campaign, user, events } = subject;
  const { topic, work, query } = subject.entry;
  const searchedEarlier =
    events.some((event) => event.person === user.id && event.query !== null) && !hasStoredSource(subject);
  if (query !== undefined || searchedEarlier)
    addCandidate(campaign, LIVE, topic, work, isPooled(campaign, topic) ? 'interactive' : 'preliminary');
}

/** A find whose only grade is undone was a slip, and must not reach the other assessor or the qrels. */
function withdrawFind({ campaign, user, entry: { topic }, documents, events }: Subject): void {
  const inBrowser = events.filter(({ batch }) => batch === LIVE);
  if (gradersOf(inBrowser).some((person) => person !== user.id && opinionOf(inBrowser, [person]))) return;
  for (const document of documents) removeCandidate(campaign, LIVE, topic, document);
}

function reconciliationMark({ campaign, user, entry }: Subject): Mark {
  const state = loadTopic(new Overview(campaign), entry.topic);
  const seat = user.role === 'organizer' ? undefined : requireSeat(state.panel, user, entry.topic);
  // A find made meanwhile is the primary's alone, so it gives no reason to turn away rulings under way.
  if (seat && !bothFinished({ ...state, works: state.works.filter((work) => !interactiveOnly(work)) })) {
    throw new Refusal(
      'Reconciliation opens when both assessors have finished the topic. See whether it has new works.',
      'forbidden',
    );
  }
  const work = state.works.find(({ documents }) => documents.includes(entry.work));
  const cause = work && causeOf(state, work);
  if (!cause) throw new Refusal(`Work ${entry.work} is not in dispute.`);
  const mark = { ...BLANK, note: entry.note ?? '' };
  if (entry.kind === 'comment') return mark;
  if (entry.kind === 'ruling') {
    if (!mayRule(user, seat, cause))
      throw new Refusal("Only the topic's primary assessor rules on disagreements.", 'forbidden');
    if (entry.grade === undefined && !entry.cannotJudge) throw new Refusal('A ruling needs a grade.');
    return { ...mark, grade: entry.grade ?? null, cannotJudge: !entry.grade && entry.cannotJudge === true };
  }
  if (seat !== 'second') throw new Refusal('Only the second assessor can concede.', 'forbidden');
  const grade = opinionOf(work.events, state.panel.primary)?.grade;
  if (entry.grade === null) return mark;
  if (!grade || (entry.grade ?? grade) !== grade)
    throw new Refusal("This is no longer the primary assessor's grade. Reload the page.");
  return { ...mark, grade };
}

function record(campaign: Campaign, user: User, entry: Entry): void {
  const { topic, work, kind, key } = entry;
  const earlier = eventWithKey(campaign, user.id, key);
  if (earlier) {
    const same =
      earlier.topic === topic &&
      earlier.document === work &&
      earlier.kind === kind &&
      (entry.grade ?? earlier.grade) === earlier.grade;
    if (!same) throw new Refusal('This key was already used for another entry.');
    return;
  }
  const scale = readScale(campaign);
  if (typeof entry.grade === 'string' && !scale.some(({ label }) => label === entry.grade)) {
    throw new Refusal(`"${entry.grade}" is not on the scale (${describeScale(scale)}).`);
  }
  const { documents } = workOf(campaign, work);
  const events = eventsOnDocuments(campaign, topic, documents);
  const subject = { campaign, user, entry, documents, events };
  const event = {
    topic,
    kind,
    person: user.id,
    batch: LIVE,
    ...(kind === 'grade' ? gradeMark(subject) : reconciliationMark(subject)),
  };
  // What was said earlier through another document of the work is superseded too, or the two would conflict.
  const superseded =
    kind === 'comment' ? [] : events.filter((old) => old.kind === kind && (kind !== 'grade' || old.person === user.id));
  for (const document of new Set(superseded.map((old) => old.document)))
    if (document !== work) appendEvent(campaign, { ...event, document });
  appendEvent(campaign, {
    ...event,
    document: work,
    key,
    activeMs: entry.activeMs,
    awayMs: entry.awayMs,
    query: entry.query,
  });
}

/** In order, in one transaction. A refused entry gets its reason and does not hold up the rest. */
export function recordEntries(campaign: Campaign, user: User, batch: EntryBatch): Receipt[] {
  if (batch.person !== user.name || (batch.campaign !== undefined && batch.campaign !== campaignId(campaign))) {
    throw new Refusal(
      `These entries are ${batch.person}'s, and ${user.name} is signed in to this campaign.`,
      'forbidden',
    );
  }
  return campaign.write(() =>
    batch.entries.map((entry) => {
      try {
        campaign.write(() => record(campaign, user, entry));
        return { key: entry.key, saved: true };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { key: entry.key, saved: false, refusal: error.message };
      }
    }),
  );
}
