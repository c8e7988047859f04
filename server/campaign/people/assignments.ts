import type { Assignments, AssignRequest, BalanceRequest, HandOverRequest } from '../../../schema/api/people.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { count, sum } from '../../ir/collections.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { balance, canRead, type Job } from '../../ir/workload.ts';
import type { Campaign } from '../../store/campaign.ts';
import { judgedTopics } from '../../store/judgments.ts';
import { allAssignments, assignmentsOf, linkHolders, replaceSeats } from '../../store/people.ts';
import type { Prospect } from '../history/final-grade-watch.ts';
import { recordEdit, type Who } from '../history/recording.ts';
import { requireTopicsAmong } from '../setup/topics.ts';
import { languagesOf } from '../state/languages.ts';
import { owes, seatProgress } from '../state/queues.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { loadTopic, panelOf, SEATS, seatOf, type TopicState } from '../state/topic-state.ts';
import { requireAccount } from './accounts.ts';

function requireAssessor(campaign: Campaign, name: string): number {
  const { id, role } = requireAccount(campaign, name);
  if (role === 'assessor') return id;
  throw new Refusal(
    `${name} has the role ${role}. Only assessors judge, so that judging stays blind; add an assessor's account for this.`,
  );
}

export function requireTopics(snapshot: Snapshot, wanted: readonly string[]): string[] {
  const known = snapshot.topicsWithWork;
  if (known.length === 0) throw new Refusal('The campaign has no topics yet. Import topics or runs first.');
  if (wanted.length === 1 && wanted[0] === 'all') return known;
  const dropped = wanted.filter((topic) => snapshot.dropped.has(topic));
  if (dropped.length > 0) throw new Refusal(`Topic ${listSome(dropped)} has been dropped. Restore it first.`);
  requireTopicsAmong(known, wanted);
  return [...new Set(wanted)];
}

/** Each topic's seats, primary first, as lists of holders. */
type Plan = Map<string, (readonly number[])[]>;

/** Planning reads whole topics, so it happens before the write lock is taken. */
function carryOut(
  campaign: Campaign,
  who: Who,
  what: (topics: string) => string,
  makePlan: (snapshot: Snapshot, warnings: Message[]) => Plan,
): Assignments {
  const warnings: Message[] = [];
  const { plan, snapshot } = withSnapshot(campaign, (snapshot) => ({ plan: makePlan(snapshot, warnings), snapshot }));
  const assignments = [...plan].map(([topic, seats]) => {
    const [primary, second = null] = seats.map((holders) => snapshot.nameOf(holders.at(-1)!));
    return { topic, primary: primary!, second };
  });
  const result = { assignments, finalGradesChanged: 0, warnings };
  const topics = plan.size === 1 ? `topic ${assignments[0]!.topic}` : plural(plan.size, 'topic');
  const apply = () => {
    for (const [topic, seats] of plan) replaceSeats(campaign, topic, seats);
  };
  const prospect: Prospect = {
    topics: () => judgedTopics(campaign).filter((topic) => plan.has(topic)),
    tables: ['assignment'],
    apply,
  };
  recordEdit(campaign, { who, what: what(topics), subjects: ['seats'], watched: { prospect, result } }, apply);
  return result;
}

export function assign(campaign: Campaign, { topics, primary, second }: AssignRequest, who?: Who): Assignments {
  if (primary === second) throw new Refusal('The primary and the second assessor must be two people.');
  const what = (topics: string) => `Assigned ${topics} to ${[primary, second].filter(Boolean).join(' and ')}`;
  return carryOut(campaign, who, what, (snapshot, warnings) => {
    const people = [primary, ...(second ? [second] : [])].map((name) => requireAssessor(campaign, name));
    const readers = people.map((id) => snapshot.accounts.get(id)!).filter(({ languages }) => languages.length > 0);
    const plan: Plan = new Map();
    const jobs: Job[] = [];
    let settled = 0;
    for (const topic of requireTopics(snapshot, topics)) {
      const state = loadTopic(snapshot, topic);
      const { panel, works } = state;
      if (readers.length > 0) jobs.push(jobOf(snapshot, state));
      // Whoever stays on the topic keeps the grades that were handed over to them.
      const seats = people.map((person) => {
        const seat = seatOf(panel, person);
        return [...(seat ? panel[seat] : []).filter((holder) => !people.includes(holder)), person];
      });
      plan.set(topic, seats);
      settled += count(works, ({ verdict }) => verdict.basis === 'import');
    }
    for (const reader of readers) {
      const beyond = jobs.filter((job) => !canRead(reader, job)).map(({ topic }) => topic);
      if (beyond.length > 0)
        warnings.push(
          `${reader.name} reads ${reader.languages.join(', ')}, and some works of topic ${listSome(beyond)} are in no such language.`,
        );
    }
    if (settled > 0) warnings.push(`${plural(settled, 'work')} with imported final judgments will not be queued.`);
    return plan;
  });
}

/** The successor takes the seat together with the grades given in it. */
export function handOver(campaign: Campaign, { topics = ['all'], from, to }: HandOverRequest, who?: Who): Assignments {
  const what = (handed: string) => `Handed ${handed} over from ${from} to ${to}`;
  return carryOut(campaign, who, what, (snapshot) => {
    const [leaver, successor] = [requireAssessor(campaign, from), requireAssessor(campaign, to)];
    // Whoever leaves leaves the dropped topics too, which may be restored.
    const wanted = [...requireTopics(snapshot, topics), ...(topics[0] === 'all' ? snapshot.dropped : [])];
    const held = wanted.filter((topic) => seatOf(panelOf(snapshot, topic), leaver));
    if (held.length === 0) throw new Refusal(`${from} holds none of these topics.`);
    return new Map(
      held.map((topic) => {
        const seats = assignmentsOf(campaign, topic).map(({ holders }) => {
          if (holders.at(-1) === leaver && successor !== leaver)
            return [...holders.filter((holder) => holder !== successor), successor];
          if (holders.includes(successor))
            throw new Refusal(
              `${to} already judges topic ${topic}, and nobody may fill both seats. Choose someone else for it.`,
            );
          return holders;
        });
        return [topic, seats];
      }),
    );
  });
}

function jobOf(snapshot: Snapshot, state: TopicState): Job {
  // Whoever takes the seat; nobody has the number 0.
  const panel = { ...state.panel, primary: [0] };
  const queue = state.works.filter((work) => owes(panel, 'primary', work));
  const languages = languagesOf(
    snapshot,
    state,
    queue.flatMap((work) => work.documents),
  );
  const kinds = new Set(queue.map(({ documents }) => languages.splice(0, documents.length).filter(Boolean).join()));
  return {
    topic: state.topic,
    works: queue.length,
    readableIn: [...kinds].filter(Boolean).map((kind) => kind.split(',')),
  };
}

/** Shares the unassigned topics among the assessors who can sign in, by remaining load and by language. */
export function assignBalanced(
  campaign: Campaign,
  { topics = ['all'], single }: BalanceRequest,
  who?: Who,
): Assignments {
  const what = (shared: string) => `Shared out ${shared}`;
  return carryOut(campaign, who, what, (snapshot) => {
    const taken = new Set(allAssignments(campaign).map(({ topic }) => topic));
    const open = requireTopics(snapshot, topics).filter((topic) => !taken.has(topic));
    const jobs = open
      .map((topic) => jobOf(snapshot, loadTopic(snapshot, topic)))
      .filter(({ works }) => works > 0 || !snapshot.pool);
    if (jobs.length === 0) throw new Refusal('Every one of these topics is assigned already, or has nothing to judge.');
    const loads = [...taken].flatMap((topic) => {
      const state = loadTopic(snapshot, topic);
      return SEATS.map((seat) => ({ person: state.panel[seat].at(-1), ...seatProgress(state, seat) }));
    });
    const linked = linkHolders(campaign);
    const workers = [...snapshot.accounts.values()]
      .filter(({ id, role }) => role === 'assessor' && linked.has(id))
      .map((account) => ({
        ...account,
        load: sum(loads.filter(({ person }) => person === account.id).map(({ works, judged }) => works - judged)),
      }));
    const names = balance(jobs, workers, single ? 1 : 2);
    return new Map(
      open.flatMap((topic) =>
        names.has(topic) ? [[topic, names.get(topic)!.map((name) => [requireAssessor(campaign, name)])]] : [],
      ),
    );
  });
}
