/** A topic's works, with their sources and final grades. Nothing here is stored: it all derives from the pool and the log. */

import type { Seat } from '../../../schema/api/people.ts';
import type { Deepening } from '../../../schema/api/pool.ts';
import { groupBy } from '../../ir/collections.ts';
import { layersOf, type RankedWork, stateAt, type YieldRule } from '../../ir/deepening.ts';
import type { LoggedEvent } from '../../ir/opinions.ts';
import { isDrawn, type Sample } from '../../ir/sampling.ts';
import type { Sources } from '../../ir/variants.ts';
import { decide, type Origin, type Panel, type Verdict } from '../../ir/verdict.ts';
import type { Campaign } from '../../store/campaign.ts';
import { candidatesOf, searchesThatFound } from '../../store/candidates.ts';
import { depthOf } from '../../store/depths.ts';
import { topicEvents } from '../../store/judgments.ts';
import { counterparts } from '../../store/pairs.ts';
import { assignmentsOf } from '../../store/people.ts';
import { type PoolTopic, poolQueues, readPoolTopic, readWholePoolTopic } from '../../store/pools.ts';
import { readSample } from '../../store/samples.ts';
import type { Snapshot } from './snapshot.ts';
import { rankedWorks } from './yields.ts';

/** As much of a work as judging needs. */
export interface JudgedWork {
  /** The ID of one of its documents. */
  id: string;
  documents: string[];
  origin: Origin;
  /** Oldest first. */
  events: LoggedEvent[];
  verdict: Verdict;
}

export interface Work extends JudgedWork, Sources {}

export interface TopicState {
  topic: string;
  /** Null when the topic is not in the pool. */
  depth: number | null;
  panel: Panel;
  works: Work[];
  /** For documents in the pair table: the language, and the sources that named this very document. */
  paired: Map<string, { lang: string; own: Sources | undefined }>;
  /** Counts the works that are missing from `works`, if any were passed over. */
  passedOver?: { nonrelevant(): number; pooledUnjudged: number };
  /** Drawn by the pool, or else imported. */
  sample?: Sample | undefined;
  /** In a pool that deepens by yield. */
  deepening?(): Deepening;
}

export const SEATS: readonly Seat[] = ['primary', 'second'];

export function panelOf({ campaign, models }: Pick<Snapshot, 'campaign' | 'models'>, topic: string): Panel {
  const assignments = assignmentsOf(campaign, topic);
  const holders = (seat: Seat) => assignments.find((assignment) => assignment.seat === seat)?.holders ?? [];
  return { primary: holders('primary'), second: holders('second'), models };
}

export const seatOf = (panel: Panel, person: number): Seat | undefined =>
  SEATS.find((seat) => panel[seat].at(-1) === person);

const UNDECIDED = decide([], { primary: [], second: [], models: new Set() }, 'other');

const newWork = (id: string, documents = [id]): Work => ({
  id,
  documents,
  origin: 'other',
  events: [],
  runs: [],
  preliminary: false,
  interactive: false,
  verdict: UNDECIDED,
});

const originOf = (inRuns: boolean, preliminary: boolean, interactive: boolean): Origin =>
  inRuns || preliminary ? 'pool' : interactive ? 'search' : 'other';

/** The work that a document belongs to. */
export function workOf(campaign: Campaign, document: string): { work: string; documents: string[] } {
  const pairs = counterparts(campaign, [document]);
  return {
    work: pairs[0]?.work ?? document,
    documents: pairs.length > 0 ? pairs.map((pair) => pair.document) : [document],
  };
}

/** One work, at a cost that hardly grows with its topic. */
export function loadWork(campaign: Campaign, topic: string, panel: Panel, document: string): JudgedWork {
  const { work: id, documents } = workOf(campaign, document);
  const searches = documents.flatMap((each) => searchesThatFound(campaign, topic, each));
  const origin = originOf(
    documents.some((each) => poolQueues(campaign, topic, each)),
    searches.includes('preliminary'),
    searches.includes('interactive'),
  );
  const events = topicEvents(campaign, topic, documents).sort((a, b) => a.seq - b.seq);
  return { id, documents, origin, events, verdict: decide(events, panel, origin) };
}

/**
 * One work for each document that the pool, a search or the log names, as if none were paired. `only` must hold every
 * document of the works that it touches.
 */
function unpairedWorks({ campaign }: Snapshot, topic: string, pool: PoolTopic | undefined, only?: readonly string[]) {
  const works = new Map<string, Work>();
  const workOf = (document: string) => {
    let work = works.get(document);
    if (!work) {
      work = newWork(document);
      works.set(document, work);
    }
    return work;
  };
  for (const document of only ?? []) workOf(document);
  const wantedWorkOf = only ? (document: string) => works.get(document) : workOf;
  for (const event of topicEvents(campaign, topic, only)) workOf(event.document).events.push(event);
  if (pool) {
    const { sources } = pool;
    const pooled = pool.documents.map(workOf);
    for (let i = 0; i < sources.length; i += 3) pooled[sources[i]!]!.runs.push(sources[i + 1]!, sources[i + 2]!);
  }
  for (const [document, search] of candidatesOf(campaign, topic)) {
    const work = wantedWorkOf(document);
    if (work) work[search] = true;
  }
  return works;
}

/** The works of `pool`, which need not be the stored one, down to whatever ranks it holds. */
export const rankedWorksIn = (snapshot: Snapshot, topic: string, pool: PoolTopic): RankedWork[] =>
  rankedWorks(assemble(snapshot, topic, pool), snapshot.scale);

export const worksIn = (snapshot: Snapshot, topic: string, pool: PoolTopic): Work[] =>
  assemble(snapshot, topic, pool).works.filter(({ runs }) => runs.length > 0);

function deepeningOf(snapshot: Snapshot, state: TopicState, rule: YieldRule): Deepening {
  const { campaign, scale } = snapshot;
  const { depth, stopped } = depthOf(campaign, state.topic)!;
  const works = rankedWorks(state, scale);
  const outcome = {
    depth,
    state: stopped ? ('stopped' as const) : stateAt(works, rule, depth),
    layers: layersOf(works, rule, depth),
  };
  if (outcome.state !== 'due' || rule.maxSize === undefined) return outcome;
  const withReserve = rankedWorksIn(snapshot, state.topic, readWholePoolTopic(campaign, state.topic)!);
  return stateAt(withReserve, rule, depth) === 'budget' ? { ...outcome, state: 'budget' } : outcome;
}

export function loadTopic(snapshot: Snapshot, topic: string): TopicState {
  const { campaign, yieldRule, isSampled } = snapshot;
  const sample = isSampled ? readSample(campaign, topic) : undefined;
  const state = assemble(snapshot, topic, readPoolTopic(campaign, topic), undefined, sample);
  if (!yieldRule || state.depth === null) return state;
  let deepening: Deepening | undefined;
  return {
    ...state,
    deepening() {
      deepening ??= deepeningOf(snapshot, state, yieldRule);
      return deepening;
    },
  };
}

/** Its last layer has earned another, which is about to be queued. */
export const isDueToDeepen = (state: TopicState): boolean => state.deepening?.().state === 'due';

export function assemble(
  snapshot: Snapshot,
  topic: string,
  pool: PoolTopic | undefined,
  only?: readonly string[],
  sample?: Sample,
): TopicState {
  const works = unpairedWorks(snapshot, topic, pool, only);
  for (const document of sample?.keys() ?? []) if (!works.has(document)) works.set(document, newWork(document));
  const paired: TopicState['paired'] = new Map();
  const pairs = snapshot.hasPairs ? counterparts(snapshot.campaign, [...works.keys()]) : [];
  for (const [id, members] of groupBy(pairs, (pair) => pair.work)) {
    const work = newWork(
      id,
      members.map(({ document }) => document),
    );
    for (const { document, lang } of members) {
      const own = works.get(document);
      paired.set(document, { lang, own });
      if (!own) continue;
      works.delete(document);
      work.events = work.events.concat(own.events);
      work.runs = work.runs.concat(own.runs);
      work.preliminary ||= own.preliminary;
      work.interactive ||= own.interactive;
    }
    work.events.sort((a, b) => a.seq - b.seq);
    works.set(id, work);
  }
  const panel = panelOf(snapshot, topic);
  // An imported sample says how others judged, and queues nothing.
  const draw = snapshot.pool?.settings.sample === undefined ? undefined : sample;
  for (const work of works.values()) {
    const isQueued = draw ? isDrawn(draw, work.documents) : work.runs.length > 0;
    work.origin = originOf(isQueued, work.preliminary, work.interactive);
    work.verdict = decide(work.events, panel, work.origin);
  }
  return { topic, depth: pool?.depth ?? null, panel, works: [...works.values()], paired, sample };
}
