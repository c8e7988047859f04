// npm run cluster [-- FOLDER]: two OpenSearch nodes to try `poolbench corpus` on. See docs/cluster.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startNodes } from './harness/opensearch/nodes.ts';

const [kept] = process.argv.slice(2);
const folder = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), 'poolbench-cluster-'));
const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
console.error('Starting two nodes. The first time, Maven fetches their jars.');
const nodes = await startNodes(folder);
console.log(nodes.map(({ address }) => address).join(','));
console.error(`The first is process ${nodes[0].pid}, and manages the cluster. The second is process ${nodes[1].pid}.`);
console.error('Press Ctrl+C to stop.');
await stopped;
await Promise.all(nodes.map((node) => node.kill()));
if (!kept) rmSync(folder, { recursive: true, force: true });
