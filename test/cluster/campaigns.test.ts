/** Whole campaigns on two shards with a replica, side by side with the same on SQLite, while a node dies. */
import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { copyMissingTexts } from '../../server/campaign/corpus/copying.ts';
import { corpusStatus } from '../../server/campaign/corpus/corpus-status.ts';
import { searchDocuments } from '../../server/campaign/judging/search.ts';
import { workTexts } from '../../server/campaign/judging/worklist.ts';
import { changeSettings } from '../../server/campaign/setup/settings.ts';
import { packageFile } from '../../server/package-root.ts';
import { allSaved, downloaded, judge, readAWhile, shownWork, signIn } from '../support/browser.ts';
import { jsonLines, judgingCampaign, newCampaign, numbered, runText } from '../support/campaigns.ts';
import { ABSENT, data, tableOf, textOf } from '../support/shared-data.ts';
import { linesOf } from '../support/workspace.ts';
import {
  ask,
  BOTH_NODES,
  CAN_KILL,
  connect,
  countIn,
  killSecondNode,
  newIndexName,
  push,
  reviveSecondNode,
} from './support/cluster.ts';

afterAll(reviveSecondNode);

const sample = (name) => packageFile('samples', name);

const COLLECTIONS = {
  samples: () => ({
    documents: ['ja', 'en'].map((lang) => sample(`documents.${lang}.jsonl`)),
    pairs: readFileSync(sample('pairs.tsv')),
    topics: '1\t地震\n',
    run: runText('r', {
      1: linesOf(readFileSync(sample('documents.ja.jsonl'), 'utf8'))
        .slice(0, 4)
        .map((line) => JSON.parse(line).id),
    }),
    query: '地震',
  }),
  ntrex: () => ({
    documents: ['en', 'ja', 'ko', 'zh'].map((lang) => data('ntrex', `documents.${lang}.sgml`)),
    pairs: textOf('ntrex', 'pairs.tsv'),
    topics: '1\tParliaments\n',
    run: runText('r', {
      1: tableOf('ntrex', 'pairs.tsv')
        .slice(0, 4)
        .map((work, place) => Object.values(work)[place]),
    }),
    query: '議会',
  }),
  cranfield: () => ({
    documents: [data('cranfield', 'documents.xml'), '--lang', 'en'],
    topics: `${linesOf(textOf('cranfield', 'topics.tsv'))[0]}\n`,
    run: runText('r', { 1: '184 29 486 12' }),
    query: '"aeroelastic models" NOT helicopter',
  }),
};

/** Pools, judges, searches and exports in the browser. `midway` comes after the first grades. */
async function runCampaign(made, { pairs, topics, run, query }, midway) {
  await made.load('topics', topics);
  if (pairs) await made.load('pairs', pairs);
  await made.load('runs', run);
  changeSettings(made.campaign, { order: 'id' });
  const [server, assessor] = [await made.serve(), made.person('assessor')];
  const chair = await signIn(server, made.person('chair', 'organizer'), '/pool');
  await chair.getByRole('button', { name: /^Build/ }).click();
  await chair.getByText('The pool is built: 4 works').waitFor();
  made.assign(assessor);
  const page = await signIn(server, assessor, '/judge?topic=1');
  const keys = [...'sabc'];
  const judged = await judge(page, 2, () => keys.shift());
  await midway?.();
  judged.push(...(await judge(page, 2, () => keys.shift())));
  await page.keyboard.press('/');
  await page.keyboard.type(`${query}\n`);
  await page.locator('.hit').first().waitFor();
  const hits = (await page.locator('.hit').evaluateAll((all) => all.map(({ dataset }) => dataset.work))).sort();
  const find = hits.find((work) => !judged.includes(work));
  await page.locator(`.hit[data-work="${find}"]`).click();
  await expect.poll(() => shownWork(page)).toBe(find);
  await readAWhile();
  await page.keyboard.press('s');
  await expect.poll(() => made.events().at(-1).query).toBe(query);
  await allSaved(page);
  await chair.getByRole('link', { name: 'Export' }).click();
  const files = unzipSync(await downloaded(chair, chair.getByRole('button', { name: 'Download the release' })));
  const release = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, strFromU8(bytes)]));
  await Promise.all([page.close(), chair.close()]);
  await server.stop();
  return {
    hits,
    release,
    texts: workTexts(made.campaign, [...judged, find]),
    withoutFinds: made.qrels({ variant: 'F-I' }),
  };
}

async function compareWithSqlite(collection, midway) {
  const [local, remote] = [newCampaign(), newCampaign()];
  await Promise.all([
    local.run`import documents ${collection.documents}`,
    remote.run`corpus push ${collection.documents} --url ${BOTH_NODES} --index ${newIndexName()} --shards 2 --replicas 1`,
  ]);
  const [here, there] = await Promise.all([runCampaign(local, collection), runCampaign(remote, collection, midway)]);
  expect(there).toEqual(here);
  expect(linesOf(there.release['qrels/all.graded.txt']).length).toBeGreaterThan(there.withoutFinds.length);
  expect(there.texts.flatMap(({ withoutText }) => withoutText)).toEqual([]);
}

test.skipIf(ABSENT)('cranfield gives the same release as on SQLite', () => compareWithSqlite(COLLECTIONS.cranfield()));

test(`${ABSENT ? 'the samples give' : 'ntrex gives'} the same release as on SQLite, although a node dies during judging`, async () => {
  await compareWithSqlite(COLLECTIONS[ABSENT ? 'samples' : 'ntrex'](), CAN_KILL ? killSecondNode : undefined);
});

test.runIf(CAN_KILL)(
  'a node that dies during a push loses nothing; without a replica, its shard is reported',
  async () => {
    await reviveSecondNode();
    const ids = numbered(16_000);
    const documents = (some) => jsonLines(some.map((id) => ({ id, lang: 'en', text: `The text of ${id}` })));
    const [fragile, index, made] = [newIndexName(), newIndexName(), await judgingCampaign(ids.slice(0, 20), [])];
    await ask('PUT', '_index_template/fragile', {
      index_patterns: [fragile],
      template: { settings: { 'routing.allocation.total_shards_per_node': 1 } },
    });
    await push(made, fragile, documents(ids.slice(0, 20)), { shards: 2 });
    await made.pool(1);
    await connect(made, fragile);
    await made.pool(20);

    let isOver = false;
    const pushing = push(made, index, documents(ids), { url: BOTH_NODES, shards: 2, replicas: 1 }).finally(() => {
      isOver = true;
    });
    const hasArrived = () =>
      ask('GET', `${index}/_doc/${ids[0]}`).then(
        () => true,
        () => false,
      );
    await expect.poll(hasArrived, { interval: 20 }).toBe(true);
    await killSecondNode();
    expect(isOver).toBe(false);
    const { added, unchanged } = await pushing;
    expect([added + unchanged, await countIn(index)]).toEqual([ids.length, ids.length]);
    expect(await push(made, index, documents(ids), { replicas: 1 })).toMatchObject({ added: 0, unchanged: ids.length });

    expect(await copyMissingTexts(made.campaign)).toMatchObject({ copied: 0, isDone: false });
    expect(await corpusStatus(made.campaign)).toMatchObject({
      connection: { state: 'partial' },
      texts: { awaited: 19, missing: 0 },
    });
    const { problem, matches, trouble } = await searchDocuments(made.campaign, { q: 'text' });
    expect([problem, matches > 0 && matches < 20, trouble]).toEqual([
      'partial',
      true,
      expect.stringContaining("Only 1 of the index's 2 shards"),
    ]);

    // The terms are not in the stored source, and must reach the returning replica all the same.
    await reviveSecondNode();
    await ask('GET', `_cluster/health/${index}`, undefined, { wait_for_status: 'green', timeout: '110s' });
    await ask('POST', `${index}/_refresh`);
    const onReturned = await ask(
      'POST',
      `${index}/_count`,
      { query: { term: { terms: 'text' } } },
      { preference: '_only_nodes:node-2' },
    );
    expect(onReturned.count).toBe(ids.length);
  },
);
