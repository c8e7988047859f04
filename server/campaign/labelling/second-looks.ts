/** Sends works back to a topic's one assessor, and tells the organizer what came of it. */
import { createHash } from 'node:crypto';
import type { SecondLookRequest, SecondLooks } from '../../../schema/api/second-looks.ts';
import { plural } from '../../../schema/view/number.ts';
import { topicsInOrder } from '../../../schema/view/reading-order.ts';
import { groupBy, sum } from '../../ir/collections.ts';
import { opinionOf } from '../../ir/opinions.ts';
import { compareIds } from '../../ir/order.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import type { Scale } from '../../ir/scale.ts';
import { chooseSecondLooks } from '../../ir/second-look.ts';
import { othersOn } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { lastChange } from '../../store/changes.ts';
import { addSecondLook, type SecondLookList, secondLooksOn } from '../../store/second-looks.ts';
import { readSettings } from '../../store/settings.ts';
import { recordEdit, type Who } from '../history/recording.ts';
import { requireTopics } from '../people/assignments.ts';
import { awaitingSecondLook, awaitsSecondLook, listsOn, worksByDocument } from '../state/second-looks.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { loadTopic, type TopicState } from '../state/topic-state.ts';
import { labellerOf } from '../state/variant-qrels.ts';

export const USUAL_SIZE = 20;

/** In steps of the scale. Of equal steps, one that crosses the line of relevance is the greater. */
function differenceOn(scale: Scale, grade: string, label: string | null | undefined): number {
  const [own, other] = [grade, label ?? grade].map((each) => scale.findIndex((step) => step.label === each));
  return Math.abs(own! - other!) + (!scale[own!]!.level === !scale[other!]!.level ? 0 : 0.5);
}

/** The list, or why the topic gets none. No reason depends on whether the model agrees. */
function listFor(snapshot: Snapshot, state: TopicState, model: number, size: number): SecondLookList | string {
  const { campaign, scale } = snapshot;
  const { topic, panel } = state;
  if (panel.primary.length === 0) return 'no assessor';
  if (panel.second.length > 0) return 'two assessors, who check each other';
  if (awaitingSecondLook(campaign, state).size > 0) return 'a second look is under way';
  const earlier = secondLooksOn(campaign, topic);
  const round = (earlier.at(-1)?.round ?? 0) + 1;
  // A work that came back twice would be known for one of the model's.
  const listed = new Set(earlier.flatMap(({ works }) => works.map(({ work }) => work)));
  const { seed } = readSettings(campaign);
  const graded = state.works.flatMap(({ id, documents, events, verdict: { grade, basis } }) => {
    const isOwn = grade !== null && basis === 'assessors' && othersOn(events, panel).length === 0;
    if (!isOwn || documents.some((document) => listed.has(document))) return [];
    const label = opinionOf(events, [model])?.grade;
    const lot = createHash('sha256').update(`${seed} look ${topic} ${round} ${id}`).digest('hex');
    const { seq } = opinionOf(events, panel.primary)!;
    return { work: id, seq, grade, label, lot, difference: differenceOn(scale, grade, label) };
  });
  if (graded.length < 2) return "too few works that rest on the assessor's grade and have not been sent back";
  if (!graded.some(({ label }) => label)) return 'the model has labelled none of the graded works';
  const { picked, others } = chooseSecondLooks(
    graded.sort((a, b) => compareIds(a.lot, b.lot)),
    size,
  );
  const works = [...picked, ...others].map(({ work, seq }, index) => ({ work, seq, picked: index < picked.length }));
  return { topic, round, model, works };
}

function describe(snapshot: Snapshot, state: TopicState, list: SecondLookList): SecondLooks['lists'][number] {
  const { topic, panel } = state;
  const byDocument = worksByDocument(state);
  const works = list.works.map((entry) => {
    const work = byDocument.get(entry.work);
    const events = work?.events ?? [];
    const now = opinionOf(events, panel.primary);
    const gradeAt = (at: number) => events.find(({ seq }) => seq === at)?.grade;
    return {
      work: entry.work,
      picked: entry.picked,
      waiting: work !== undefined && awaitsSecondLook(panel, work, entry),
      before: gradeAt(entry.seq) ?? null,
      after: now && now.seq > entry.seq ? (gradeAt(now.seq) ?? 'cannot judge') : null,
    };
  });
  const assessor = panel.primary.length > 0 ? snapshot.nameOf(panel.primary.at(-1)!) : null;
  return { topic, round: list.round, model: snapshot.nameOf(list.model), assessor, works };
}

export const secondLooks = (snapshot: Snapshot): SecondLooks => ({
  lists: snapshot.topicsWithWork.flatMap((topic) => {
    if (secondLooksOn(snapshot.campaign, topic).length === 0) return [];
    const state = loadTopic(snapshot, topic);
    return listsOn(snapshot.campaign, state).map((list) => describe(snapshot, state, list));
  }),
  warnings: [],
});

function plan(snapshot: Snapshot, { model: name, topics = ['all'], size = USUAL_SIZE }: SecondLookRequest) {
  const model = labellerOf(snapshot, { role: 'model', name });
  const sent: SecondLookList[] = [];
  const lists: SecondLooks['lists'] = [];
  const passed: { topic: string; why: string }[] = [];
  for (const topic of requireTopics(snapshot, topics)) {
    const state = loadTopic(snapshot, topic);
    const list = listFor(snapshot, state, model, size);
    if (typeof list === 'string') passed.push({ topic, why: list });
    else {
      sent.push(list);
      lists.push(describe(snapshot, state, list));
    }
  }
  const warnings = [...groupBy(passed, ({ why }) => why)].map(
    ([why, own]) => `No list for topic ${listSome(topicsInOrder(own.map(({ topic }) => topic)))}: ${why}.`,
  );
  if (sent.length === 0) throw new Refusal(warnings);
  return { sent, result: { lists, warnings }, change: lastChange(snapshot.campaign) };
}

/** Planning reads whole topics, so it happens before the write lock is taken, and again if the campaign changes first. */
export function sendSecondLooks(campaign: Campaign, request: SecondLookRequest, who?: Who): SecondLooks {
  const { sent, result, change } = withSnapshot(campaign, (snapshot) => plan(snapshot, request));
  if (request.dryRun) return result;
  const works = plural(sum(sent.map(({ works }) => works.length)), 'work');
  const what = `Sent ${works} of ${plural(sent.length, 'topic')} back for a second look, by the model ${request.model}`;
  const isSent = campaign.write(() => {
    if (lastChange(campaign) !== change) return false;
    recordEdit(campaign, { who, what, subjects: ['look'] }, () => {
      for (const list of sent) addSecondLook(campaign, list);
    });
    return true;
  });
  return isSent ? result : sendSecondLooks(campaign, request, who);
}
