import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { finished, launch } from '../../scripts/harness/processes.ts';
import { corpusOf } from '../../server/campaign/corpus/corpus.ts';
import { searchDocuments } from '../../server/campaign/judging/search.ts';
import { jsonLines, newCampaign, numbered } from '../support/campaigns.ts';
import { refusalOf } from '../support/refusals.ts';
import { workspace } from '../support/workspace.ts';
import { ask, countIn, NODE, newIndexName, push } from './support/cluster.ts';
import { relay } from './support/relay.ts';

const documents = (count) => jsonLines(numbered(count).map((id) => ({ id, lang: 'en', text: `Text of ${id}` })));

const isBulk = ({ url }) => url.includes('_bulk');

test('whatever an import reads arrives the same, with its structure, and the campaign is connected', async () => {
  const [local, remote, index] = [newCampaign(), newCampaign(), newIndexName()];
  local.write('files/page.html', '<title>A page</title><h1>Trains</h1><ul><li>One<li>Two</ul>');
  local.write('files/news.sgml.gz', gzipSync('<DOC><DOCNO>n1</DOCNO><DATE>1999</DATE><TEXT>A &amp; B</TEXT></DOC>'));
  local.write('files/table.csv', Buffer.from('\ufeffid,title,text\nt1,題,"本文, 二"\n', 'utf16le'));
  await local.run`import documents files --lang ja`;
  expect(await remote.json`corpus push ${local.path('files')} --dry-run`).toMatchObject({ read: 3, added: 0 });
  expect(
    await remote.json`corpus push ${local.path('files')} --lang ja --url ${NODE} --index ${index} --shards 3 --replicas 0`,
  ).toMatchObject({ added: 3 });
  const texts = async ({ campaign }) =>
    (await corpusOf(campaign).texts(['n1', 'page', 't1'])).sort((a, b) => a.id.localeCompare(b.id));
  expect(await texts(remote)).toEqual(await texts(local));
  expect((await texts(remote))[1].structure[0]).toMatchObject({ kind: 'heading' });
  expect((await ask('GET', `${index}/_settings`))[index].settings.index).toMatchObject({
    number_of_shards: '3',
    number_of_replicas: '0',
  });
  expect((await remote.attempt`corpus push ${local.path('files')} --shards 2`).stderr).toMatch(
    'has 3 shards, which cannot change',
  );
});

test('another text under a known ID is refused until it is said which to keep', async () => {
  const [made, index] = [newCampaign(), newIndexName()];
  const textOf = async (id) => (await ask('GET', `${index}/_doc/${id}`))._source.text;
  const file = (...rows) => `id\ttext\n${rows.join('\n').replaceAll(' ', '\t')}\n`;
  expect(await push(made, index, file('a One', 'a One', 'b Two'))).toMatchObject({ added: 2, unchanged: 1 });
  expect(await refusalOf(push(made, index, file('a Other', 'c Three')))).toMatch(
    /another text or language for 1 document \(a\)\. Use --replace.*\n.*unfinished/,
  );
  expect(await push(made, index, file('a Other'), { keepFirst: true })).toMatchObject({ leftOut: 1 });
  expect(await textOf('a')).toBe('One');
  expect(await push(made, index, file('a Other', 'b Two'), { replace: true })).toMatchObject({
    replaced: 1,
    unchanged: 1,
  });
  for (const id of ['b', 'new']) {
    expect(await refusalOf(push(made, index, file(`${id} Two`, `${id} Again`), { replace: true }))).toMatch(
      `different texts under one ID, 1 time (${id})`,
    );
    expect(await textOf(id)).toBe('Two');
  }
  expect(await refusalOf(push(made, index, file(`${'é'.repeat(257)} Long`, 'z Last')))).toMatch(
    /line 2: the document ID is longer than the 512 bytes/,
  );
  expect([await textOf('a'), await textOf('z')]).toEqual(['Other', 'Last']);
});

test('a push that is killed leaves the index marked, and the next sends only the rest', async () => {
  const [space, index, proxy] = [workspace(), newIndexName(), await relay()];
  const words = [
    'corpus',
    'push',
    space.write('documents.jsonl', documents(5000)),
    '--url',
    proxy.url,
    '--index',
    index,
    '--replicas',
    '0',
  ];
  const child = launch(space.folder, words);
  proxy.intercept = (request, forward) =>
    isBulk(request) && proxy.requests.filter(isBulk).length === 2 ? void child.kill('SIGKILL') : forward();
  expect((await finished(child)).status).toBe(null);
  await ask('POST', `${index}/_refresh`);
  const made = newCampaign();
  expect((await made.json`corpus connect ${NODE} --index ${index}`).warnings).toEqual([
    expect.stringContaining('has not finished'),
  ]);
  const found = () => searchDocuments(made.campaign, { q: 'text' });
  await push(made, index, documents(1));
  expect(await found()).toMatchObject({ matches: 2000, problem: 'partial', trouble: { code: 'push-unfinished' } });
  expect(await space.json`${words}`).toMatchObject({ added: 3000, unchanged: 2000 });
  expect(await found()).toMatchObject({ matches: 5000, problem: null });
  expect([await countIn(index), (await made.json`corpus status`).warnings]).toEqual([
    5000,
    [expect.stringContaining('had 2,000 documents when it was connected')],
  ]);
});

test('429 is waited out, for a request or for its items, and a lost reply loses nothing', async () => {
  const [made, index, proxy] = [newCampaign(), newIndexName(), await relay()];
  const block = (isBlocked) => ask('PUT', `${index}/_settings`, { 'index.blocks.read_only_allow_delete': isBlocked });
  const [times, statuses] = [[], []];
  const answers = [
    () => ({ status: 429, headers: { 'retry-after': '1' }, json: {} }),
    async (forward) => {
      await block(true);
      const reply = await forward();
      statuses.push(...new Set(reply.json.items.map(({ create }) => create.status)));
      await block(null);
      return reply;
    },
    async (forward) => void (await forward()),
  ];
  proxy.intercept = (request, forward) =>
    isBulk(request) && times.push(Date.now()) && answers.length > 0 ? answers.shift()(forward) : forward();
  const { added, unchanged } = await push(made, index, documents(50), { url: proxy.url });
  expect([statuses, answers, added + unchanged, await countIn(index)]).toEqual([[429], [], 50, 50]);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(1000);

  proxy.intercept = (request, forward) => (isBulk(request) ? { status: 429, json: {} } : forward());
  expect(await refusalOf(push(made, index, documents(60), { url: proxy.url, patience: 0 }))).toMatch(
    /answered 429.*\nThe push is unfinished, with 50 documents/,
  );
});

test('a document that the cluster refuses is named, and the others arrive', async () => {
  const [made, index] = [newCampaign(), newIndexName()];
  await push(made, index, documents(1));
  await ask('PUT', `${index}/_mapping`, { properties: { date: { type: 'date', ignore_malformed: false } } });
  const dated = jsonLines([
    { id: 'good', date: '1999', text: 'One' },
    { id: 'bad', date: 'last week', text: 'Two' },
  ]);
  expect(await refusalOf(push(made, index, dated))).toMatch(
    /refused 1 document: bad \(failed to parse field \[date\].*\n.*with 1 document/,
  );
});
