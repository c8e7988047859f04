import type { BaselineSet } from '../../../schema/api/pool.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { getOrAdd } from '../../ir/collections.ts';
import { IdList } from '../../ir/id-table.ts';
import { type Scored, sortedIds } from '../../ir/order.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { DEFAULT_TASK, parseRunId, parseTask } from '../../ir/task.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isConnected } from '../../store/corpus.ts';
import { counterparts } from '../../store/pairs.ts';
import { readRanking, readVocabulary } from '../../store/runs.ts';
import { staged } from '../../store/staging.ts';
import { readTopic } from '../../store/topics.ts';
import { recordBatch, type Who } from '../history/recording.ts';
import { RunWriter } from '../imports/run-writer.ts';
import { type JobListener, SILENT, WAITING } from '../monitoring/job-progress.ts';
import { Snapshot } from '../state/snapshot.ts';
import type { BaselineRequest } from './baseline.ts';
import { baselinesOf } from './cluster-baselines.ts';
import { FIELDS } from './topic-runs.ts';

const ORGANIZERS = 'organizers';

export interface NamedBaseline extends BaselineRequest {
  tag?: string;
  priority?: number;
}

const describeSystem = ({
  model = 'bm25',
  feedback,
  disambiguation,
  dictionaries,
  topics,
  pairs,
}: BaselineRequest): string =>
  [model, feedback, topics && 'translated', dictionaries?.length && `${disambiguation ?? 'full'}dict`, pairs && 'pairs']
    .filter(Boolean)
    .join('+');

export const tagOf = (request: NamedBaseline): string =>
  request.tag ??
  `${describeSystem(request).replace(/[()]/g, '')}.${parseTask(request.task).name}.${(request.fields ?? 'T').toUpperCase()}`;

/** Different in model, feedback and fields, since like systems find like documents. */
const VARIED: Omit<BaselineRequest, 'task'>[] = [
  { model: 'bm25', feedback: 'prf', fields: 'TD' },
  { model: 'Lnu-ltc', feedback: 'rocchio', fields: 'DN' },
  { model: 'PB2', fields: 'T' },
  { model: 'I(n)L2', feedback: 'idfqe', fields: 'T' },
  { model: 'atn-ntc', fields: 'TDNC' },
  { model: 'dtu-dtn', feedback: 'ssr', fields: 'D' },
];

/** A cluster has one model, so only the fields can differ. */
const VARIED_ON_CLUSTER = ['TD', 'T', 'DN', 'TDNC'].map((fields) => ({ model: 'bm25', fields }));

/** For every task that the topics, documents and pairs allow, or for one. */
export function variedSet(snapshot: Snapshot, task?: string): NamedBaseline[] {
  const texts = snapshot.topics.flatMap((topic) => readTopic(snapshot.campaign, topic).texts);
  const topicLanguages = sortedIds(texts.map(({ lang }) => lang));
  const { languages, hasPairs } = snapshot;
  const isRemote = isConnected(snapshot.campaign);
  const possible = topicLanguages
    .flatMap((from) => (from ? from : languages.length === 1 ? languages : []))
    .flatMap((from) =>
      languages
        .filter((to) => from === to || (hasPairs && !isRemote && languages.includes(from)))
        .map((to) => `${from}-${to}`),
    );
  const usesTasks = snapshot.tasks.join() !== DEFAULT_TASK || languages.length > 1;
  const tasks = task ? [task] : possible.length > 0 && usesTasks ? sortedIds(possible) : [DEFAULT_TASK];
  const present = (fields: string) =>
    [...fields].filter((letter) => texts.some((text) => text[FIELDS[letter as keyof typeof FIELDS]])).join('');
  const systems = (isRemote ? VARIED_ON_CLUSTER : VARIED).map((system) => ({
    ...system,
    fields: present(system.fields!) || present('TD') || 'N',
  }));
  const distinct = [...new Map(systems.map((system) => [JSON.stringify(system), system])).values()];
  return tasks.flatMap((name) => distinct.map((system, index) => ({ ...system, task: name, priority: index + 1 })));
}

/** Tells how many works each further ranking adds to the top `depth` of the campaign's runs. */
function novelty({ campaign, runs }: Snapshot, depth: number, except: readonly string[]) {
  const seen = new Map<string, Set<string>>();
  const worksOf = (documents: string[]) => {
    const paired = new Map(counterparts(campaign, documents).map(({ document, work }) => [document, work]));
    return documents.map((document) => paired.get(document) ?? document);
  };
  const pooledIn = (topic: string) => {
    const vocabulary = new IdList(readVocabulary(campaign, topic));
    const positions = new Set(
      runs
        .filter(({ name }) => !except.includes(name))
        .flatMap(({ id }) => [...readRanking(campaign, id, topic).subarray(0, depth)]),
    );
    return new Set(worksOf([...positions].map((position) => vocabulary.text(position))));
  };
  return (rankings: Map<string, Scored[]>): number => {
    let added = 0;
    for (const [topic, ranking] of rankings) {
      const works = getOrAdd(seen, topic, () => pooledIn(topic));
      added -= works.size;
      for (const work of worksOf(ranking.slice(0, depth).map(({ document }) => document))) works.add(work);
      added += works.size;
    }
    return added;
  };
}

/** Adds baselines as the organizers' runs, all or none. New works are counted at `poolDepth`, by default the pool's. */
export function addBaselines(
  campaign: Campaign,
  plan: (snapshot: Snapshot) => NamedBaseline[],
  {
    poolDepth,
    replace,
    who,
    progress = SILENT,
  }: { who?: Who; poolDepth?: number; replace?: boolean; progress?: JobListener } = {},
): Promise<BaselineSet> {
  return staged(
    campaign,
    async (batch) => {
      const snapshot = new Snapshot(campaign);
      const baselines = baselinesOf(snapshot);
      const requests = plan(snapshot);
      const depth = poolDepth ?? snapshot.pool?.settings.depth ?? 100;
      const newWorksIn = novelty(snapshot, depth, requests.map(tagOf));
      const writer = new RunWriter(batch);
      const runs: BaselineSet['runs'] = [];
      for (const [index, request] of requests.entries()) {
        const [run, task] = [tagOf(request), parseTask(request.task).name];
        progress(`Searching with ${run}`, index / requests.length);
        const rankings = await baselines.run(request);
        const stated = {
          group: ORGANIZERS,
          priority: request.priority ?? 1,
          ...parseRunId(run),
          task,
          fields: (request.fields ?? 'T').toUpperCase(),
        };
        const packed = new Map([...rankings].map(([topic, ranking]) => [topic, writer.pack(topic, ranking)]));
        if (writer.write(run, stated, packed, replace) === 'differs') {
          throw new Refusal(problem('baseline-differs', { run }));
        }
        runs.push({ run, task, system: describeSystem(request), newWorks: newWorksIn(rankings) });
      }
      writer.finish();
      recordBatch(batch, {
        who,
        what: `Added baselines: ${listSome(
          runs.map(({ run }) => run),
          3,
        )}`,
        subjects: ['run'],
      });
      return { depth, runs, warnings: [...baselines.warnings] };
    },
    () => progress(WAITING, null),
  );
}
