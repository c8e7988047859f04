import { type YieldRule, yieldRule } from '../../ir/deepening.ts';
import { sortedIds } from '../../ir/order.ts';
import type { Scale } from '../../ir/scale.ts';
import { parseTask } from '../../ir/task.ts';
import type { Campaign } from '../../store/campaign.ts';
import { candidateTopics } from '../../store/candidates.ts';
import { judgedTopics } from '../../store/judgments.ts';
import { hasPairs, pairLanguages } from '../../store/pairs.ts';
import { type Account, allAccounts, everyName, modelAccounts } from '../../store/people.ts';
import { pooledTopics, readPool, type StoredPool } from '../../store/pools.ts';
import { allRuns, rankedTopics, type StoredRun } from '../../store/runs.ts';
import { hasSamples } from '../../store/samples.ts';
import { readScale } from '../../store/scale.ts';
import { droppedTopics, importedTopics } from '../../store/topics.ts';
import { documentLanguages } from './collection.ts';

/** The small facts that every pass over topics needs, read once. */
export class Snapshot {
  readonly scale: Scale;
  readonly everyRun: StoredRun[];
  /** Without the withdrawn ones. */
  readonly runs: StoredRun[];
  readonly pool: StoredPool | undefined;
  /** As the pool's sources number them. */
  readonly pooledRuns: StoredRun[];
  /** For a pool that deepens by yield. */
  readonly yieldRule: YieldRule | undefined;
  /** The pool is sampled, or sampled qrels were imported. */
  readonly isSampled: boolean;
  readonly accounts: Map<number, Account>;
  readonly models: Set<number>;
  readonly hasPairs: boolean;
  readonly dropped: Set<string>;
  private readonly names: Map<number, string>;
  private knownLanguages: string[] | undefined;

  constructor(readonly campaign: Campaign) {
    const byName = new Map(allRuns(campaign).map((run) => [run.name, run]));
    const accounts = allAccounts(campaign);
    this.scale = readScale(campaign);
    this.everyRun = [...byName.values()];
    this.runs = this.everyRun.filter((run) => !run.withdrawn);
    this.pool = readPool(campaign);
    this.pooledRuns = this.pool?.runs.map(({ name }) => byName.get(name)!) ?? [];
    this.yieldRule = this.pool && yieldRule(this.pool.settings);
    this.isSampled = hasSamples(campaign);
    this.accounts = new Map(accounts.map((account) => [account.id, account]));
    this.models = modelAccounts(campaign);
    this.names = everyName(campaign);
    this.dropped = new Set(droppedTopics(campaign));
    this.hasPairs = hasPairs(campaign);
  }

  get modelNames(): string[] {
    return [...this.accounts.values()].flatMap(({ name, role }) => (role === 'model' ? name : []));
  }

  get tasks(): string[] {
    return sortedIds(this.runs.map((run) => run.task));
  }

  /** Of documents, whether told by the documents, the pair table or any run's task. */
  get languages(): string[] {
    this.knownLanguages ??= sortedIds([
      ...documentLanguages(this.campaign),
      ...pairLanguages(this.campaign),
      ...this.everyRun.flatMap(({ task }) => parseTask(task).documentLanguages ?? []),
    ]).filter(Boolean);
    return this.knownLanguages;
  }

  /** The imported topics; until there are any, those that runs and judgments name. */
  get topicsWithDropped(): string[] {
    const imported = importedTopics(this.campaign);
    return imported.length > 0 ? imported : sortedIds([...rankedTopics(this.campaign), ...judgedTopics(this.campaign)]);
  }

  get topics(): string[] {
    return this.topicsWithDropped.filter((topic) => !this.dropped.has(topic));
  }

  /** The campaign's topics, and any other that has judgments: no grade is ever passed over. */
  get topicsWithWork(): string[] {
    return sortedIds([...this.topics, ...judgedTopics(this.campaign).filter((topic) => !this.dropped.has(topic))]);
  }

  /** Every topic ID that the campaign holds, in whatever spelling. */
  get everyTopic(): string[] {
    const { campaign } = this;
    return sortedIds([
      ...this.dropped,
      ...importedTopics(campaign),
      ...judgedTopics(campaign),
      ...rankedTopics(campaign),
      ...candidateTopics(campaign),
      ...pooledTopics(campaign),
    ]);
  }

  nameOf(person: number): string {
    return this.names.get(person)!;
  }
}

/** Runs `work` on one consistent state of the campaign. */
export const withSnapshot = <T>(campaign: Campaign, work: (snapshot: Snapshot) => T): T =>
  campaign.read(() => work(new Snapshot(campaign)));
