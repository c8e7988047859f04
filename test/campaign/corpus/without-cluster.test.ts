import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { finished, launch } from '../../../scripts/harness/processes.ts';
import { copyMissingTexts } from '../../../server/campaign/corpus/copying.ts';
import { searchDocuments } from '../../../server/campaign/judging/search.ts';
import { nameHosts } from '../../../server/store/named-hosts.ts';
import { judgingCampaign, newCampaign } from '../../support/campaigns.ts';
import { pretendConnected } from '../../support/connection.ts';
import { onCleanup } from '../../support/workspace.ts';

async function webServer() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end('<h1>Welcome</h1>');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onCleanup(() => server.close().closeAllConnections());
  return { requests, address: `http://127.0.0.1:${server.address().port}` };
}

test("a received campaign's host is sent nothing, even if the sender's file of named hosts came along", async () => {
  const { address, requests } = await webServer();
  const [sent, received] = [newCampaign(), await judgingCampaign(['a'], [])];
  nameHosts(sent.campaign, [address]);
  copyFileSync(sent.path('campaign.db-hosts'), received.path('campaign.db-hosts'));
  pretendConnected(received, address);
  expect(await searchDocuments(received.campaign, { q: 'word' })).toMatchObject({ problem: 'unavailable' });
  expect(await copyMissingTexts(received.campaign)).toMatchObject({ trouble: [{ code: 'host-not-named' }] });
  const file = received.write('more.tsv', 'b\tSome text\n');
  for (const command of ['corpus status', 'baseline --task default', `corpus push ${file} --index other`])
    expect((await received.attempt`${command.split(' ')}`).stderr).toMatch('has not been named here');
  expect(requests).toEqual([]);
  expect(received.primary.grade({ a: 'S' })).toMatchObject([{ saved: true }]);

  nameHosts(received.campaign, [address]);
  expect((await received.attempt`search word`).stderr).toMatch('does not answer as OpenSearch does');
  expect(requests).not.toEqual([]);
});

test.each([
  ['connect https://me:hunter2@HOST --index news', 'must not hold credentials'],
  ['connect HOST --index news', "Write the cluster's address like"],
  ['connect https://HOST --index news', 'does not speak HTTPS'],
  ['connect http://HOST --index news-*', 'is not the name of an index'],
  ['push absent.jsonl --url http://HOST --index news', 'there is no such file'],
  ['disconnect', 'not connected to an index'],
])('corpus %s is refused', async (words, cause) => {
  const { address, requests } = await webServer();
  const { stderr } = await newCampaign().attempt`corpus ${words.replace('HOST', new URL(address).host).split(' ')}`;
  expect([stderr.includes(cause), stderr.includes('hunter2'), requests]).toEqual([true, false, []]);
});

test('the client is loaded only when a cluster is asked', async () => {
  const made = await judgingCampaign(['a']);
  const report = `data:text/javascript,import m from "node:module";process.on("exit",()=>console.error(
    Object.keys(m._cache).some((path)=>path.includes("opensearch-project"))))`;
  const loads = async (...words) =>
    (await finished(launch(made.folder, words, ['--import', report]))).stderr.endsWith('true\n');
  const loaded = [await loads('search', 'text'), await loads('pool', '--depth', '1'), await loads('corpus', 'status')];
  expect([...loaded, await loads('corpus', 'connect', (await webServer()).address, '--index', 'news')]).toEqual([
    false,
    false,
    false,
    true,
  ]);
});
