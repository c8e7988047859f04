import { createHash } from 'node:crypto';
import type { PoolReport, PoolSettings } from '../../../schema/api/pool.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { followYield, type YieldRule, yieldRule } from '../../ir/deepening.ts';
import { IdList } from '../../ir/id-table.ts';
import { chooseRuns, depthLadder, fitDepth } from '../../ir/pooling.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { drawSample, type Stratum, strataOf } from '../../ir/sampling.ts';
import { parseTask } from '../../ir/task.ts';
import { bestRankOf } from '../../ir/variants.ts';
import type { Campaign } from '../../store/campaign.ts';
import { depthOf, type Steering, writeSteering } from '../../store/depths.ts';
import { batchesOfPairs, counterparts } from '../../store/pairs.ts';
import { assignedTopics } from '../../store/people.ts';
import { type PoolTopic, stagePool, stagePoolTopic } from '../../store/pools.ts';
import { readRanking, readVocabulary, type StoredRun } from '../../store/runs.ts';
import { stageSample } from '../../store/samples.ts';
import { readSettings } from '../../store/settings.ts';
import { staged } from '../../store/staging.ts';
import { recordBatch, type Who } from '../history/recording.ts';
import { type JobListener, SILENT, WAITING } from '../monitoring/job-progress.ts';
import { Snapshot, withSnapshot } from '../state/snapshot.ts';
import { rankedWorksIn, worksIn } from '../state/topic-state.ts';
import { type PlannedTopic, PoolReporter } from './pool-report.ts';

function poolTopic(
  { campaign, hasPairs }: Snapshot,
  topic: string,
  runs: readonly StoredRun[],
  settings: PoolSettings,
): PoolTopic | undefined {
  const tops = runs.map(({ id }) => readRanking(campaign, id, topic).subarray(0, settings.depth));
  const vocabulary = new IdList(readVocabulary(campaign, topic));
  const firstRanks = new Int32Array(vocabulary.size);
  const positions: number[] = [];
  for (const top of tops) {
    for (let rank = 1; rank <= top.length; rank++) {
      const position = top[rank - 1]!;
      if (firstRanks[position] === 0) positions.push(position);
      firstRanks[position] = Math.min(rank, firstRanks[position] || rank);
    }
  }
  if (positions.length === 0) return undefined;
  const ids = positions.map((position) => vocabulary.text(position));
  const workOf = new Map(hasPairs ? counterparts(campaign, ids).map(({ document, work }) => [document, work]) : []);
  const workRanks = new Map<string, number>();
  for (const [index, id] of ids.entries()) {
    const work = workOf.get(id) ?? id;
    workRanks.set(work, Math.min(firstRanks[positions[index]!]!, workRanks.get(work) ?? Infinity));
  }
  const depth = fitDepth([...workRanks.values()], settings);

  const documents: string[] = [];
  const numbers = new Int32Array(vocabulary.size);
  for (const [index, position] of positions.entries()) {
    if (firstRanks[position]! <= depth) numbers[position] = documents.push(ids[index]!) - 1;
  }
  const sources: number[] = [];
  for (const [run, top] of tops.entries()) {
    for (let rank = 1; rank <= Math.min(depth, top.length); rank++) sources.push(numbers[top[rank - 1]!]!, run, rank);
  }
  return { depth, documents, sources: Int32Array.from(sources) };
}

/** Pooling again by the same rule, as for a late run, makes no topic shallower and forgets no stop. */
function progressSoFar({ campaign, yieldRule: earlier }: Snapshot, topic: string, rule: YieldRule): Steering {
  const isSameRule =
    earlier &&
    (['minDepth', 'step', 'minYield'] as const).every((setting) => earlier[setting] === rule[setting]) &&
    (rule.maxSize ?? Infinity) >= (earlier.maxSize ?? Infinity);
  const { depth, stopped } = (isSameRule && depthOf(campaign, topic)) || { depth: rule.minDepth, stopped: false };
  return { depth: Math.min(depth, rule.depth), stopped };
}

function isSetBack({ campaign, yieldRule: earlier }: Snapshot, topic: string, planned: PlannedTopic): boolean {
  const now = earlier && depthOf(campaign, topic);
  return now !== undefined && (planned.depth < now.depth || (now.stopped && !planned.stopped));
}

function deepened(snapshot: Snapshot, topic: string, whole: PoolTopic, rule: YieldRule): PlannedTopic {
  const { depth: reached, stopped } = progressSoFar(snapshot, topic, rule);
  const works = rankedWorksIn(snapshot, topic, whole);
  return { ...whole, depth: stopped ? reached : followYield(works, rule, reached), stopped };
}

/** Not the hash that orders an assessor's list, or the places there would tell the strata apart. */
export const lottery = (seed: number, topic: string) => (work: string) =>
  createHash('sha256').update(`sample\n${seed}\n${topic}\n${work}`).digest('hex');

function sampled(snapshot: Snapshot, topic: string, pooled: PoolTopic, strata: Stratum[], seed: number): PlannedTopic {
  const works = worksIn(snapshot, topic, pooled).map((work) => ({ ...work, bestRank: bestRankOf(work) }));
  return { ...pooled, sample: drawSample(works, strata, lottery(seed, topic)) };
}

/** A setting that is forgotten on pooling again can multiply the hours. */
function costlyDepartures(
  { pool, yieldRule: earlier }: Snapshot,
  settings: PoolSettings,
  seed: number | null,
): Message[] {
  const sample = pool?.settings.sample;
  if (earlier && settings.minYield === undefined)
    return [problem('yield-given-up', { minDepth: earlier.minDepth, step: earlier.step, minYield: earlier.minYield })];
  if (sample === undefined) return [];
  if (seed === null) return [problem('sample-given-up', { sample })];
  if (seed === pool!.seed) return [];
  return [
    `The seed has changed, so the sample is drawn afresh. To keep the earlier one, set the seed back to ${pool!.seed} and pool again.`,
  ];
}

function assemble(
  snapshot: Snapshot,
  settings: PoolSettings,
  onTopic: (topic: string, pooled: PlannedTopic, fraction: number) => void,
) {
  const [strata, rule] = [strataOf(settings), yieldRule(settings)];
  depthLadder(settings);
  const seed = strata ? readSettings(snapshot.campaign).seed : null;
  const runs = chooseRuns(snapshot.runs, settings);
  if (runs.length === 0) throw new Refusal(problem('no-runs-to-pool'));
  const reporter = new PoolReporter(snapshot, runs, settings, seed);
  for (const warning of costlyDepartures(snapshot, settings, seed)) reporter.warn(warning);
  for (const task of settings.lastResortTasks ?? []) {
    if (!snapshot.tasks.includes(parseTask(task).name)) reporter.warn(`No run has the last-resort task ${task}.`);
  }
  // A dropped topic is pooled all the same, so that restoring it needs no new pool.
  const topics = snapshot.topicsWithDropped;
  const setBack: string[] = [];
  for (const [index, topic] of topics.entries()) {
    let pooled: PlannedTopic | undefined = poolTopic(snapshot, topic, runs, settings);
    if (!pooled) continue;
    if (rule) pooled = deepened(snapshot, topic, pooled, rule);
    if (strata) pooled = sampled(snapshot, topic, pooled, strata, seed!);
    if (isSetBack(snapshot, topic, pooled)) setBack.push(topic);
    if (!snapshot.dropped.has(topic)) reporter.add(topic, pooled);
    onTopic(topic, pooled, (index + 1) / topics.length);
  }
  if (rule && setBack.length > 0)
    reporter.warn(
      `By these settings ${plural(setBack.length, 'topic')} would be shallower than before, or no longer stopped (${listSome(setBack)}). No grade is lost.`,
    );
  const report = reporter.finish();
  if (report.topics.length === 0)
    throw new Refusal(
      "No chosen run answers any of the campaign's topics. Check that runs and topics use the same topic IDs; if not, undo the runs' import and repeat it with the IDs matched.",
    );
  return { runs, report, seed };
}

export const previewPool = (campaign: Campaign, settings: PoolSettings): PoolReport =>
  withSnapshot(campaign, (snapshot) => assemble(snapshot, settings, () => {}).report);

/** Replaces the pool. Judgments are not touched. */
export function buildPool(
  campaign: Campaign,
  settings: PoolSettings,
  { progress = SILENT, who }: { progress?: JobListener; who?: Who } = {},
): Promise<PoolReport> {
  return staged(
    campaign,
    (batch) => {
      const { runs, report, seed } = assemble(new Snapshot(campaign), settings, (topic, pooled, fraction) => {
        batch.write(() => {
          stagePoolTopic(campaign, batch.number, topic, pooled);
          if (pooled.sample) stageSample(campaign, batch.number, topic, pooled.sample);
          if (pooled.stopped) writeSteering(campaign, batch.number, topic, { depth: 0, stopped: true });
        });
        progress('Pooling', fraction);
      });
      batch.write(() =>
        stagePool(campaign, { settings, runs: runs.map(({ name, id }) => ({ name, id })), batch: batch.number, seed }),
      );
      for (const run of runs) batch.reliesOn.add(run.batch);
      for (const number of batchesOfPairs(campaign)) batch.reliesOn.add(number);
      const manner = settings.minYield === undefined ? 'at' : 'to deepen by yield, up to';
      const share = settings.sample ? `, sampled ${settings.sample}` : '';
      const what = `Built the pool ${manner} depth ${settings.depth}${share}: ${plural(report.works, 'work')} from ${plural(runs.length, 'run')}`;
      // Sources bear on a final grade only through who must grade the work.
      recordBatch(batch, { who, what, touches: assignedTopics }, report);
      return report;
    },
    () => progress(WAITING, null),
  );
}
