import type { MyTopic } from '../../../schema/api/judging.ts';
import { count } from '../../ir/collections.ts';
import { isBy, rivalsOf } from '../../ir/opinions.ts';
import { awaitsRuling, othersOn } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { lastSeq } from '../../store/judgments.ts';
import { allAccounts, modelAccounts, topicsHeldBy } from '../../store/people.ts';
import { pooledTopics } from '../../store/pools.ts';
import { addFinish } from '../../store/sightings.ts';
import { unsureAmong } from '../../store/topic-marks.ts';
import { readTopics } from '../../store/topics.ts';
import type { User } from '../people/accounts.ts';
import { seatProgress } from '../state/queues.ts';
import { awaitingSecondLook } from '../state/second-looks.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { stageOf, tallyTopic } from '../state/tally.ts';
import { loadTopic, panelOf, type Work } from '../state/topic-state.ts';
import { TopicSummaries } from '../state/topic-summaries.ts';
import { Viewpoint } from './blindness.ts';
import { requireSeat, seatMark } from './marks.ts';
import { seatEvents } from './worklist.ts';

type Standing = Omit<MyTopic, 'topic'>;

const STANDINGS = new TopicSummaries<Standing>();

/** Whole events are slow to read, so only the works that were ever flagged have theirs read. */
function countUnsure(campaign: Campaign, works: readonly Work[], holders: readonly number[]): number {
  const seqs: number[] = [];
  for (const { events } of works) for (const event of events) if (isBy(event, holders)) seqs.push(event.seq);
  const flagged = new Set(unsureAmong(campaign, seqs));
  if (flagged.size === 0) return 0;
  const doubted = works.filter(({ events }) => events.some(({ seq }) => flagged.has(seq)));
  return count(seatEvents(campaign, doubted, holders), (events) => seatMark(events, holders).unsure);
}

function standingOn(snapshot: Snapshot, user: User, topic: string): Standing {
  const { campaign } = snapshot;
  const state = loadTopic(snapshot, topic);
  const viewpoint = new Viewpoint(campaign, user, state);
  const seat = viewpoint.seat!;
  const holders = state.panel[seat];
  const stage = stageOf(state, tallyTopic(state));
  const visible = state.works.filter((work) => viewpoint.maySee(work));
  const secondLooks = awaitingSecondLook(campaign, state).size;
  return {
    seat,
    alone:
      state.panel.second.length === 0 && state.works.every(({ events }) => othersOn(events, state.panel).length === 0),
    stage,
    ...seatProgress(state, seat),
    unsure: countUnsure(campaign, state.works, holders),
    disputes:
      viewpoint.open && stage !== 'unpooled'
        ? count(visible, ({ verdict }) => awaitsRuling(verdict) || verdict.revisit)
        : null,
    choices: count(state.works, ({ events }) => rivalsOf(events, 'grade', holders).length),
    rulingChoices: seat === 'primary' ? count(visible, ({ events }) => rivalsOf(events, 'ruling').length) : 0,
    unfinished: count(state.works, (work) => viewpoint.isUnfinished(work)),
    unseen: count(visible, (work) => viewpoint.wouldReveal(work)),
    ...(secondLooks > 0 && { secondLooks }),
  };
}

/** Beyond this, reading a person's topics takes long enough to keep others waiting. */
const MANY_TOPICS = 200;

export const holdsManyTopics = (campaign: Campaign, user: User): boolean =>
  topicsHeldBy(campaign, user.id).length > MANY_TOPICS;

export const hasManyTopics = (campaign: Campaign): boolean => pooledTopics(campaign).length > MANY_TOPICS;

export const holdersOfManyTopics = (campaign: Campaign): User[] =>
  allAccounts(campaign)
    .filter((account): account is User => account.role === 'assessor')
    .filter((user) => holdsManyTopics(campaign, user));

export const myTopics = (campaign: Campaign, user: User): MyTopic[] =>
  withSnapshot(campaign, (snapshot) => {
    const ids = topicsHeldBy(campaign, user.id).filter((topic) => !snapshot.dropped.has(topic));
    const standings = STANDINGS.of(snapshot, user.id, ids, (topic) => standingOn(snapshot, user, topic));
    return readTopics(campaign, ids).map((topic, index) => ({ topic, ...standings[index]! }));
  });

/** "I have finished": the works graded so far may be compared with the other assessor's. */
export function finishTopic(campaign: Campaign, user: User, topic: string): void {
  requireSeat(panelOf({ campaign, models: modelAccounts(campaign) }, topic), user, topic);
  addFinish(campaign, topic, user.id, lastSeq(campaign));
}
