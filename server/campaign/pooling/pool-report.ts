import type { DepthState, PoolReport, PoolSettings } from '../../../schema/api/pool.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { count, groupBy, increment, sum } from '../../ir/collections.ts';
import { followYield, stateAt, type YieldRule, yieldRule } from '../../ir/deepening.ts';
import { chooseRuns } from '../../ir/pooling.ts';
import { listSome } from '../../ir/refusal.ts';
import { isDrawn, placeOfWork, type Sample, strataOf } from '../../ir/sampling.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isConnected } from '../../store/corpus.ts';
import { depthOf } from '../../store/depths.ts';
import { importedLanguages } from '../../store/documents.ts';
import { activityByPerson, topicEvents } from '../../store/judgments.ts';
import { counterparts, lastPairBatch, worksAsOf } from '../../store/pairs.ts';
import { type PoolTopic, pooledTopics, readPool, readWholePoolTopic, withoutReserve } from '../../store/pools.ts';
import { rankedTopics, type StoredRun } from '../../store/runs.ts';
import { readSample } from '../../store/samples.ts';
import { countTexts, textWarnings } from '../corpus/wanted-texts.ts';
import { collectionCounts } from '../state/collection.ts';
import { languagesOf } from '../state/languages.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { rankedWorksIn } from '../state/topic-state.ts';

/** Assumed until the campaign's own assessors have graded enough works to tell. */
const USUAL_SECONDS_PER_WORK = 60;
const WORKS_TO_TELL = 50;

function secondsPerWork(campaign: Campaign): number {
  const activity = activityByPerson(campaign);
  const works = sum(activity.map((person) => person.works));
  return (
    (works >= WORKS_TO_TELL && sum(activity.map(({ activeMs }) => activeMs)) / works / 1000) || USUAL_SECONDS_PER_WORK
  );
}

/** With its reserve, if the pool deepens. */
export interface PlannedTopic extends PoolTopic {
  stopped?: boolean | undefined;
  sample?: Sample | undefined;
  /** The works of a stored sample, as they were paired at the draw. */
  drawnFrom?: string[][] | undefined;
}

/** Builds Kuriyama et al.'s Table 4, a topic at a time. */
export class PoolReporter {
  private readonly topics: PoolReport['topics'] = [];
  private readonly warnings: Message[] = [];
  private unjudged = 0;
  private withoutText = 0;
  private withoutLanguage = 0;
  private inReserve = 0;
  private readonly rule: YieldRule | undefined;
  private readonly sample: PoolReport['sample'];
  private readonly textless = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly runs: readonly StoredRun[],
    private readonly settings: PoolSettings,
    seed: number | null,
  ) {
    const strata = strataOf(settings)?.map((stratum) => ({ ...stratum, works: 0, sampled: 0 }));
    this.rule = yieldRule(settings);
    this.sample = strata && { seed: seed!, strata, gradedOutside: 0 };
  }

  warn(warning: Message): void {
    this.warnings.push(warning);
  }

  private depthState(topic: string, planned: PlannedTopic, rule: YieldRule): DepthState {
    if (planned.stopped) return 'stopped';
    const works = rankedWorksIn(this.snapshot, topic, planned);
    const state = stateAt(works, rule, planned.depth);
    if (state !== 'judging' && state !== 'due') return state;
    const allRelevant = works.map(({ bestRank }) => ({ bestRank, isRelevant: true }));
    const most = followYield(allRelevant, rule, planned.depth);
    this.inReserve += count(
      works,
      ({ bestRank, isRelevant }) => bestRank > planned.depth && bestRank <= most && isRelevant === undefined,
    );
    return state;
  }

  /** Returns the works that were drawn. The strata are counted as they were then, whatever has been paired since. */
  private tallySample(works: string[][], sample: Sample, isGraded: (work: string[]) => boolean, then = works) {
    for (const work of then) {
      const { stratum, drawn } = placeOfWork(sample, work)!;
      const totals = this.sample!.strata[Number(stratum) - 1]!;
      totals.works++;
      totals.sampled += Number(drawn);
    }
    this.sample!.gradedOutside += count(works, (work) => !isDrawn(sample, work) && isGraded(work));
    return works.filter((work) => isDrawn(sample, work));
  }

  add(topic: string, planned: PlannedTopic): void {
    const { depth, documents } = withoutReserve(planned);
    const { campaign, hasPairs, models } = this.snapshot;
    const paired = new Map((hasPairs ? counterparts(campaign, documents) : []).map((pair) => [pair.document, pair]));
    const all = [...new Set([...documents, ...paired.keys()])];
    const works = [...groupBy(all, (document) => paired.get(document)?.work ?? document).values()];
    const withText = importedLanguages(campaign, all);
    const graded = new Set(
      topicEvents(campaign, topic).flatMap(({ document, grade, person }) =>
        grade === null || models.has(person ?? 0) ? [] : document,
      ),
    );
    const isGraded = (work: string[]) => work.some((document) => graded.has(document));
    const queued = planned.sample ? this.tallySample(works, planned.sample, isGraded, planned.drawnFrom) : works;
    this.withoutText += count(queued, (work) => !work.some((document) => withText.has(document)));
    this.unjudged += count(queued, (work) => !isGraded(work));
    if (isConnected(campaign))
      for (const document of queued.flat()) if (!withText.has(document)) this.textless.add(document);

    const languages = languagesOf(this.snapshot, { topic, paired }, all);
    const byLanguage = (some: string[]) => {
      const counts = new Map(this.snapshot.languages.map((lang) => [lang, 0]));
      for (const lang of some.filter(Boolean)) increment(counts, lang);
      return Object.fromEntries(counts);
    };
    const known = languages.some(Boolean);
    if (known) this.withoutLanguage += count(languages, (lang) => !lang);
    this.topics.push({
      topic,
      depth,
      size: works.length,
      ...(known && { direct: byLanguage(languages.slice(0, documents.length)), expanded: byLanguage(languages) }),
      ...(this.rule && { state: this.depthState(topic, planned, this.rule) }),
      ...(planned.sample && { sampled: queued.length }),
    });
  }

  /** No text is awaited for a pool that is only planned. */
  finish(isStored = false): PoolReport {
    const { topics, settings, unjudged, withoutText, withoutLanguage } = this;
    const { campaign } = this.snapshot;
    const pooled = new Set(topics.map(({ topic }) => topic));
    const unanswered = this.snapshot.topics.filter((topic) => !pooled.has(topic));
    const overBudget = topics.filter(({ size }) => size > (settings.maxSize ?? Infinity)).map(({ topic }) => topic);
    if (unanswered.length > 0)
      this.warn(`No pooled run answers ${plural(unanswered.length, 'topic')}: ${listSome(unanswered)}.`);
    if (overBudget.length > 0)
      this.warn(
        `Over the budget ${this.rule ? 'at the depth reached' : 'even at the least depth'}: ${listSome(overBudget)}.`,
      );
    if (isConnected(campaign)) {
      const texts = countTexts(campaign, this.textless);
      this.warnings.push(...textWarnings(isStored ? texts : { ...texts, awaited: 0 }));
    } else if (withoutText > 0) {
      const remedy =
        collectionCounts(campaign).size > 0 ? 'Assessors will see only their IDs.' : 'Import documents before judging.';
      this.warn(`${plural(withoutText, 'pooled work')} without text. ${remedy}`);
    }
    if (withoutLanguage > 0)
      this.warn(
        `${plural(withoutLanguage, 'pooled document')} of unknown language, counted in P but under no language.`,
      );
    const seconds = secondsPerWork(campaign);
    return {
      runs: this.runs.map(({ name }) => name),
      topics,
      settings,
      works: sum(topics.map(({ size }) => size)),
      unjudged,
      withoutText,
      secondsPerWork: seconds,
      hours: (2 * unjudged * seconds) / 3600,
      warnings: this.warnings,
      ...(this.rule && { mostUnjudged: unjudged + this.inReserve }),
      ...(this.sample && { sample: this.sample }),
    };
  }
}

/** Says why building the pool again with its own settings would give another pool. */
export function stalePoolWarnings(snapshot: Snapshot): Message[] {
  const { campaign, pool } = snapshot;
  if (!pool) return [];
  const ranked = new Set(rankedTopics(campaign));
  const topics = new Set(snapshot.topics);
  const pooled = pooledTopics(campaign);
  const everyRunPooled = pool.runs.length === snapshot.runs.length;
  const changes = [
    chooseRuns(snapshot.runs, pool.settings)
      .map(({ id }) => id)
      .join() !== pool.runs.map(({ id }) => id).join() && 'runs',
    lastPairBatch(campaign) > pool.batch && 'pairs',
    (pooled.some((topic) => !topics.has(topic)) ||
      (everyRunPooled && count(topics, (topic) => ranked.has(topic)) > pooled.length)) &&
      'topics',
  ].filter(Boolean);
  return changes.length > 0 ? [problem('stale-pool', { changed: changes.join(' and ') })] : [];
}

function worksAt(campaign: Campaign, documents: readonly string[], batch: number): string[][] {
  const works = worksAsOf(campaign, documents, batch);
  return [...groupBy(documents, (document) => works.get(document) ?? document).values()];
}

export function describePool(snapshot: Snapshot): PoolReport | null {
  const { campaign, pool, pooledRuns } = snapshot;
  if (!pool) return null;
  const reporter = new PoolReporter(snapshot, pooledRuns, pool.settings, pool.seed);
  for (const warning of stalePoolWarnings(snapshot)) reporter.warn(warning);
  for (const topic of pooledTopics(campaign)) {
    const sample = pool.seed === null ? undefined : readSample(campaign, topic);
    reporter.add(topic, {
      ...readWholePoolTopic(campaign, topic)!,
      stopped: depthOf(campaign, topic)!.stopped,
      sample,
      drawnFrom: sample && worksAt(campaign, [...sample.keys()], pool.batch),
    });
  }
  return reporter.finish(true);
}

export const currentPool = (campaign: Campaign): PoolReport | null => withSnapshot(campaign, describePool);

export const currentPoolSettings = (campaign: Campaign): PoolSettings | undefined => readPool(campaign)?.settings;
