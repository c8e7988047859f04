import type { Progress } from '../../../schema/api/people.ts';
import { count, groupBy, sum } from '../../ir/collections.ts';
import { blindOpinionOf, rivalsOf } from '../../ir/opinions.ts';
import { changedAfterSeeing } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { activityByPerson } from '../../store/judgments.ts';
import { readTopics } from '../../store/topics.ts';
import { GradePairs } from '../analyses/grade-pairs.ts';
import { listChanges } from '../history/changed-grades.ts';
import { seatProgress } from '../state/queues.ts';
import { awaitingSecondLook } from '../state/second-looks.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { incompleteness, stageOf, tallyTopic } from '../state/tally.ts';
import { loadTopic, SEATS } from '../state/topic-state.ts';
import { TopicSummaries } from '../state/topic-summaries.ts';

type Figures = Omit<Progress['topics'][number], 'topic' | 'title'>;

const FIGURES = new TopicSummaries<Figures>();
const ANY_ORGANIZER = 0;

function topicProgress(snapshot: Snapshot, topic: string): Figures {
  const state = loadTopic(snapshot, topic);
  const { panel, works } = state;
  const tally = tallyTopic(state);
  const grades = new GradePairs(snapshot.scale);
  for (const { events } of works)
    grades.add(blindOpinionOf(events, panel.primary)?.grade, blindOpinionOf(events, panel.second)?.grade);
  const { kappa, nearChance } = grades.plain();
  const relevant = count(works, ({ verdict }) => snapshot.scale.find(({ label }) => label === verdict.grade)?.level);
  // The likeliest works are often judged first, so their share means nothing until all are.
  const judged = tally.unjudged === 0 ? { relevant, judged: tally.final } : undefined;
  return {
    stage: stageOf(state, tally),
    works: tally.works,
    final: tally.final,
    relevant,
    disputed: tally.disputed,
    cannotJudge: tally.cannotJudge,
    revisit: tally.revisit,
    choices: count(
      works,
      ({ events }) =>
        rivalsOf(events, 'ruling').length || SEATS.some((seat) => rivalsOf(events, 'grade', panel[seat]).length),
    ),
    changedAfterSeeing: sum(SEATS.map((seat) => count(works, ({ events }) => changedAfterSeeing(events, panel[seat])))),
    kappa,
    nearChance,
    seats: SEATS.filter((seat) => panel[seat].length > 0).map((seat) => ({
      name: snapshot.nameOf(panel[seat].at(-1)!),
      seat,
      ...seatProgress(state, seat),
    })),
    searchAdvice: incompleteness(relevant, state.depth, snapshot.pool?.settings, judged),
    deepening: state.deepening?.(),
    secondLooks: awaitingSecondLook(snapshot.campaign, state).size || undefined,
  };
}

export const campaignProgress = (campaign: Campaign): Progress =>
  withSnapshot(campaign, (snapshot) => {
    const ids = snapshot.topicsWithWork;
    const figures = FIGURES.of(snapshot, ANY_ORGANIZER, ids, (topic) => topicProgress(snapshot, topic));
    const topics = readTopics(campaign, ids).map(({ id, texts: [text] }, index) => ({
      topic: id,
      title: text?.title || text?.description || '',
      ...figures[index]!,
    }));
    const seatsByName = groupBy(
      figures.flatMap(({ seats }) => seats),
      ({ name }) => name,
    );
    const activity = activityByPerson(campaign);
    const assessors = [...snapshot.accounts.values()]
      .filter(({ role }) => role === 'assessor')
      .map(({ id, name }) => {
        const seats = seatsByName.get(name) ?? [];
        const own = activity.find(({ person }) => person === id);
        const [judged, works] = [sum(seats.map((seat) => seat.judged)), sum(seats.map((seat) => seat.works))];
        const activeHours = (own?.activeMs ?? 0) / 3_600_000;
        const worksPerHour = own && activeHours > 0 ? own.works / activeHours : null;
        return {
          name,
          topics: seats.length,
          judged,
          works,
          activeHours,
          worksPerHour,
          hoursLeft: worksPerHour && (works - judged) / worksPerHour,
          lastActive: own ? new Date(own.lastAt).toISOString() : null,
        };
      });
    return { topics, assessors, changes: listChanges(campaign), pool: snapshot.yieldRule && snapshot.pool?.settings };
  });
