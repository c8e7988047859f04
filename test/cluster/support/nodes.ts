/** Starts the nodes once for all files. Tests run in other processes, and so kill and restart one through a small server. */
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startNodes } from '../../../scripts/harness/opensearch/nodes.ts';

export default async function setUp({ provide }) {
  if (process.env.OPENSEARCH_URL) return provide('cluster', { addresses: process.env.OPENSEARCH_URL.split(',') });
  const folder = mkdtempSync(join(tmpdir(), 'poolbench-nodes-'));
  const [manager, second] = await startNodes(folder);
  const control = createServer(({ url }, response) =>
    (url === '/kill' ? second.kill() : second.start()).then(
      () => response.end(),
      (error) => response.end(error.message),
    ),
  ).listen(0, '127.0.0.1');
  await once(control, 'listening');
  provide('cluster', {
    addresses: [manager.address, second.address],
    control: `http://127.0.0.1:${control.address().port}`,
  });
  return async () => {
    control.close().closeAllConnections();
    await Promise.all([manager.kill(), second.kill()]);
    rmSync(folder, { recursive: true, force: true });
  };
}
