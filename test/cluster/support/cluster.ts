import { randomUUID } from 'node:crypto';
import { expect, inject } from 'vitest';
import { connectCorpus } from '../../../server/campaign/corpus/connecting.ts';
import { copyMissingTexts } from '../../../server/campaign/corpus/copying.ts';
import { pushDocuments } from '../../../server/campaign/corpus/push.ts';
import { Cluster } from '../../../server/search/cluster/cluster.ts';
import { jsonLines } from '../../support/campaigns.ts';
import { onCleanup } from '../../support/workspace.ts';

const { addresses, control } = inject('cluster');

/** The node that is never killed. */
export const NODE = addresses[0];

/** The other comes first, so that its death is met at once. */
export const BOTH_NODES = addresses.toReversed().join(',');

/** A cluster that OPENSEARCH_URL names is not ours to kill. */
export const CAN_KILL = control !== undefined;

export const ask = (method, path, body, parameters) =>
  new Cluster([NODE]).request(method, path.split('/'), { body, parameters, timeoutMs: 120_000 });

const tell = async (order) => expect(await (await fetch(`${control}/${order}`)).text()).toBe('');

export const killSecondNode = () => tell('kill');

export const reviveSecondNode = async () => CAN_KILL && tell('start');

export function newIndexName() {
  const index = `poolbench-test-${randomUUID().slice(0, 8)}`;
  onCleanup(() => ask('DELETE', index, undefined, { ignore_unavailable: true }));
  return index;
}

/** An index that another program made. A source's `_id` is its ID there. */
export async function foreignIndex(sources, definition = {}) {
  const index = newIndexName();
  await ask('PUT', index, { settings: { number_of_replicas: 0 }, ...definition });
  if (sources.length > 0) await write(index, sources);
  return index;
}

export async function write(index, sources) {
  const lines = sources.flatMap(({ _id, routing, ...source }) => [{ index: { _id, routing } }, source]);
  expect((await ask('POST', `${index}/_bulk`, jsonLines(lines), { refresh: true })).errors).toBe(false);
}

export async function connect({ campaign }, index, request = {}) {
  const connected = await connectCorpus(campaign, { url: NODE, index, ...request });
  const { warnings = [], ...copied } = await copyMissingTexts(campaign, { recheck: true });
  return { ...connected, ...copied, warnings: [...connected.warnings, ...warnings] };
}

export const push = (made, index, content, { url = NODE, ...request } = {}) =>
  pushDocuments({ url, index }, { files: [made.file(content)], replicas: 0, ...request });

export const countIn = async (index) => (await ask('GET', `${index}/_count`)).count;
