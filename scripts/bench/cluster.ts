/** The abstracts on two OpenSearch nodes of this machine, in two shards with a replica. */
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { thousands } from '../../schema/view/number.ts';
import { range } from '../../server/ir/collections.ts';
import { seededRandom } from '../../server/ir/statistics/random.ts';
import { TERMS_VERSION } from '../../server/search/cluster/layout.ts';
import { call } from '../harness/client.ts';
import { startNodes } from '../harness/opensearch/nodes.ts';
import { addUser, poolbench, serve } from '../harness/processes.ts';
import { abstractsFolder, COUNT, sampleQueries } from './abstracts.ts';
import {
  describeUsage,
  type Figure,
  freshFolder,
  percentile,
  profilePoolbench,
  timePoolbench,
  WORKSPACE,
} from './measure.ts';

/** The nodes' data is kept, so that searching and copying can be timed again without a push. */
const KEPT = join(WORKSPACE, `cluster-${COUNT}-${TERMS_VERSION}`);
const PUSHED = join(KEPT, 'pushed');

const INDEX = 'abstracts';
const POOLED = Math.min(100_000, COUNT);
const TOPICS = 100;

function push(url: string): Figure {
  const file = join(abstractsFolder(), 'documents.jsonl');
  const flags = ['--url', url, '--index', INDEX, '--shards', '2', '--replicas', '1'];
  const usage = profilePoolbench(freshFolder('pushing'), 'corpus', 'push', file, ...flags);
  writeFileSync(PUSHED, '');
  return {
    work: `corpus push of ${thousands(COUNT)} abstracts`,
    measured: describeUsage(usage),
    must: '512 MiB',
    met: usage.mebibytes < 512,
  };
}

function searchFigure(where: string, times: number[]): Figure {
  const [middle, slow] = [percentile(times, 0.5), percentile(times, 0.95)];
  return {
    work: `${times.length} searches of the cluster, ${where}`,
    measured: `median ${Math.round(middle)} ms, 95% within ${Math.round(slow)} ms`,
    must: '95% within 300 ms',
    met: slow <= 300,
  };
}

/** Each query is drawn afresh. The first 180 warm the JVMs, and are not timed. */
async function searches(cwd: string): Promise<Figure[]> {
  const random = seededRandom(7);
  const token = await addUser(cwd, 'assessor', 'assessor');
  const server = await serve(cwd, 'serve', '--backups', '0');
  const times: number[] = [];
  try {
    for (const q of range(6).flatMap(() => sampleQueries(random))) {
      const start = performance.now();
      const { problem } = await call(server.address, token, 'GET /api/search', { q });
      if (problem) throw new Error(`The search for ${q} ended as ${problem}.`);
      times.push(performance.now() - start);
    }
  } finally {
    await server.stop();
  }
  const commands = sampleQueries(random).map((query) => 1000 * timePoolbench(cwd, 'search', query));
  return [searchFigure('through the server', times.slice(times.length / 2)), searchFigure('as commands', commands)];
}

async function copying(cwd: string): Promise<Figure> {
  // A prime step scatters the pool over the whole index.
  const lines = range(POOLED).map((n) => `${n % TOPICS} Q0 abstract-${(n * 7919) % COUNT} 0 ${-n} run\n`);
  writeFileSync(join(cwd, 'run.txt'), lines.join(''));
  await poolbench(cwd, 'import', 'runs', 'run.txt');
  const usage = profilePoolbench(cwd, 'pool', '--depth', String(Math.ceil(POOLED / TOPICS)));
  const { texts } = JSON.parse(await poolbench(cwd, 'corpus', 'status', '--json'));
  if (texts.held !== POOLED) throw new Error(`Only ${texts.held} of ${POOLED} texts were copied.`);
  return {
    work: `pool, and copy the texts of ${thousands(POOLED)} works`,
    measured: describeUsage(usage),
    must: '60 s',
    met: usage.seconds <= 60,
  };
}

async function connectedCampaign(url: string): Promise<string> {
  const cwd = freshFolder('connected');
  await poolbench(cwd, 'init');
  await poolbench(cwd, 'corpus', 'connect', url, '--index', INDEX);
  return cwd;
}

export async function cluster(): Promise<Figure[]> {
  const isPushed = existsSync(PUSHED);
  if (!isPushed) rmSync(KEPT, { recursive: true, force: true });
  const nodes = await startNodes(KEPT, ['-Xmx1g']);
  try {
    const url = nodes.map(({ address }) => address).join(',');
    const pushing = isPushed ? [] : [push(url)];
    const { ok } = await fetch(`${nodes[0].address}/_cluster/health/${INDEX}?wait_for_status=green&timeout=280s`);
    if (!ok) throw new Error(`The index did not recover. Delete ${KEPT} to push it again.`);
    return [...pushing, ...(await searches(await connectedCampaign(url))), await copying(await connectedCampaign(url))];
  } finally {
    await Promise.all(nodes.map((node) => node.kill()));
  }
}
