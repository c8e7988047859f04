/** Making, and making ready, the kind of index that poolbench writes to. */
import { plural } from '../../../schema/view/number.ts';
import { Refusal } from '../../ir/refusal.ts';
import { type Cluster, ClusterFault } from './cluster.ts';
import { isPushed, type Mapping, mappingsOf, TERMS_VERSION, unfinishedFiles } from './layout.ts';

export interface Shape {
  shards?: number;
  replicas?: number;
}

const metaOf = (unfinished: string[]) => ({ poolbench: { terms: TERMS_VERSION, unfinished } });

/**
 * OpenSearch's analysers stem, fold and pair characters a little otherwise than the assessors' search does, so the
 * terms come from poolbench's tokeniser. They are indexed without being stored, and the text is stored alone.
 */
const MAPPINGS = {
  _meta: metaOf([]),
  dynamic: false,
  _source: { excludes: ['terms'] },
  properties: {
    id: { type: 'keyword' },
    lang: { type: 'keyword' },
    title: { type: 'text', index: false },
    text: { type: 'text', index: false },
    terms: { type: 'text', analyzer: 'whitespace' },
  },
};

const SLOW = { timeoutMs: 120_000 };

async function create(cluster: Cluster, index: string, { shards = 1, replicas = 1 }: Shape): Promise<void> {
  const body = { settings: { number_of_shards: shards, number_of_replicas: replicas }, mappings: MAPPINGS };
  try {
    await cluster.request('PUT', [index], { body, ...SLOW });
  } catch (error) {
    // Another push of other files may have been quicker.
    if (!(error instanceof ClusterFault && error.type === 'resource_already_exists_exception')) throw error;
  }
}

interface Health {
  number_of_data_nodes: number;
  indices: Record<string, { number_of_shards: number; number_of_replicas: number }>;
}

async function reshape(cluster: Cluster, index: string, { shards, replicas }: Shape): Promise<string[]> {
  const health = (parameters = {}) =>
    cluster.request<Health>('GET', ['_cluster', 'health', index], {
      parameters: { level: 'indices', ...parameters },
      ...SLOW,
    });
  const { number_of_data_nodes: nodes, indices } = await health();
  const { number_of_shards: present, number_of_replicas: copies } = indices[index]!;
  if (shards !== undefined && shards !== present)
    throw new Refusal(`The index ${index} has ${plural(present, 'shard')}, which cannot change. Push to a new index.`);
  const wanted = replicas ?? copies;
  if (wanted !== copies) await cluster.request('PUT', [index, '_settings'], { body: { number_of_replicas: wanted } });
  if (wanted >= nodes)
    return [`The cluster has ${plural(nodes, 'data node')} at present, too few for ${plural(wanted, 'replica')}.`];
  // Until the replicas have started, what is written has only one copy.
  return health({ wait_for_status: 'green', timeout: '30s' }).then(
    () => [],
    () => ['Some replicas had not started when the push began.'],
  );
}

/** Creates it if need be. Returns its own name, where `name` is an alias. Another program's index is never written. */
export async function openForPush(
  cluster: Cluster,
  name: string,
  shape: Shape,
): Promise<{ index: string; warnings: string[] }> {
  if ((await mappingsOf(cluster, name)).size === 0) await create(cluster, name, shape);
  const [first, ...others] = await mappingsOf(cluster, name);
  if (!first || others.length > 0) throw new Refusal(`The alias ${name} joins several indices. Push to one of them.`);
  const [index, mapping] = first;
  if (!isPushed(index, mapping))
    throw new Refusal(`The index ${index} was not made by poolbench, which only reads it. Push to a new index.`);
  return { index, warnings: await reshape(cluster, index, shape) };
}

async function pushedMapping(cluster: Cluster, index: string): Promise<Mapping> {
  const mapping = (await mappingsOf(cluster, index)).get(index);
  // A write to an index that is gone makes a new one, with fields of the cluster's guessing.
  if (!mapping || !isPushed(index, mapping)) throw new Refusal(`The index ${index} was deleted during the push.`);
  return mapping;
}

/** Changes the index's list of unfinished files, and returns the earlier one. */
export async function markUnfinished(
  cluster: Cluster,
  index: string,
  change: (files: string[]) => string[],
): Promise<string[]> {
  const earlier = unfinishedFiles(await pushedMapping(cluster, index));
  await cluster.request('PUT', [index, '_mapping'], {
    body: { _meta: metaOf([...new Set(change(earlier))]) },
    ...SLOW,
  });
  return earlier;
}

/** Makes what was written searchable, and spares a node that restarts from indexing it all again from its log. */
export async function finishPush(cluster: Cluster, index: string): Promise<void> {
  await pushedMapping(cluster, index);
  for (const step of ['_refresh', '_flush']) {
    const { _shards } = await cluster.request<{ _shards: { failed: number } }>('POST', [index, step], SLOW);
    if (_shards.failed > 0) throw new ClusterFault(`${plural(_shards.failed, 'shard')} failed at ${step}.`, true);
  }
}
