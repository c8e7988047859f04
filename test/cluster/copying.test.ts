import { afterEach, expect, test, vi } from 'vitest';
import { call } from '../../scripts/harness/client.ts';
import { disconnectCorpus } from '../../server/campaign/corpus/connecting.ts';
import { copyMissingTexts } from '../../server/campaign/corpus/copying.ts';
import { undo } from '../../server/campaign/history/undo.ts';
import { searchDocuments } from '../../server/campaign/judging/search.ts';
import { workTexts } from '../../server/campaign/judging/worklist.ts';
import { label } from '../../server/campaign/labelling/label.ts';
import { openCampaign } from '../../server/campaign/setup/lifecycle.ts';
import { seriousViolations, shownWork, signIn } from '../support/browser.ts';
import { jsonLines, judgingCampaign, runText } from '../support/campaigns.ts';
import { changesOf } from '../support/history.ts';
import { modelServer } from '../support/model-server.ts';
import { refusalOf } from '../support/refusals.ts';
import { linesOf } from '../support/workspace.ts';
import { connect, foreignIndex, write } from './support/cluster.ts';
import { relay } from './support/relay.ts';

const IDS = ['a', 'b', 'c', 'found', 'shown', 'ja', 'jfound'];

const sources = (edition) =>
  IDS.map((_id) => ({ _id, lang: _id[0] === 'j' ? 'ja' : 'en', text: `${edition} ${_id}`, wrong: `Wrong ${_id}` }));

afterEach(() => vi.useRealTimers());

/** A run of a, b and c, pooled to depth 2. */
async function connected(request = {}) {
  const [made, proxy, index] = [
    await judgingCampaign(['a', 'b', 'c'], []),
    await relay(),
    await foreignIndex(sources('First')),
  ];
  await made.pool(2);
  await connect(made, index, { url: proxy.url, ...request });
  const textOf = (...works) =>
    workTexts(made.campaign, works).flatMap(({ documents }) => documents.map(({ text }) => text));
  const exported = async () => linesOf(await made.run`export documents`).map((line) => JSON.parse(line).text);
  return { ...made, proxy, index, textOf, exported };
}

test('a late run, late pairs and late candidates bring their texts, and copying again asks for nothing', async () => {
  const made = await connected();
  await made.load('runs', runText('late', { 1: 'shown absent' }));
  expect(await made.json`pool --depth 3`).toMatchObject({
    works: 5,
    withoutText: 1,
    warnings: [
      expect.stringContaining('1 document missing from the index (absent)'),
      expect.stringContaining('unknown language'),
    ],
  });
  await made.run`import pairs ${made.write('pairs.tsv', 'en\tja\na\tja\n')}`;
  await made.run`import candidates ${made.write('found.tsv', '1\tfound\n')} --source interactive`;
  expect(await made.exported()).toEqual(['a', 'b', 'c', 'found', 'ja', 'shown'].map((id) => `First ${id}`));
  made.proxy.requests.length = 0;
  expect([await copyMissingTexts(made.campaign), made.proxy.requests]).toEqual([{ copied: 0, isDone: true }, []]);
  expect(await made.run`corpus status --missing`).toBe('absent\n');
  await write(made.index, [{ _id: 'absent', text: 'Late' }]);
  expect(await made.json`corpus copy`).toMatchObject({ copied: 1, texts: { missing: 0 } });
});

test('with the cluster down, pooling, grading and exports go on, and an open work gets its text once it is back', async () => {
  const made = await connected();
  made.proxy.isDown = true;
  const server = await made.serve();
  const chair = made.person('chair', 'organizer');
  const screen = await signIn(server, chair, '/pool');
  await screen.getByLabel('Depth: documents from each run').fill('3');
  await screen.getByRole('button', { name: /^Build/ }).click();
  await screen.getByText('1 text not yet copied').waitFor();
  made.primary.grade({ a: 'S', b: 'C' });
  made.second.grade({ a: 'S', b: 'C' });
  expect(await made.run`export qrels --partial`).toBe('1 0 a 3\n1 0 b 0\n');
  for (const what of ['release release --partial', 'pool', 'judgments', 'documents'])
    await made.run`export ${what.split(' ')}`;

  const page = await signIn(server, made.primary, '/judge?topic=1');
  expect(await shownWork(page)).toBe('c');
  await page.getByText('This text has not arrived').waitFor();
  await page.keyboard.press('/');
  await page.keyboard.type('first\n');
  await page.getByText('Search is unavailable').waitFor();
  const home = await signIn(server, made.primary, '/');
  await home.getByRole('button', { name: 'Take offline' }).click();
  await home.getByText('Some texts have not arrived').waitFor();
  await screen.getByRole('link', { name: 'See Corpus' }).click();
  expect(await screen.getByRole('alert').innerText()).toMatch('cannot be reached');
  made.proxy.isDown = false;
  await page.locator('article').getByText('First c').waitFor();
  await home.getByRole('button', { name: 'Try again' }).click();
  await home.getByText('Ready offline').waitFor();
  await screen.getByRole('button', { name: 'Copy missing texts' }).click();
  await screen.getByText('Every text that the index has is here').waitFor();
  await screen.getByRole('cell', { name: 'Available', exact: true }).waitFor();
  expect(await seriousViolations(screen)).toEqual([]);
  screen.once('dialog', (dialog) => dialog.accept());
  await screen.getByRole('button', { name: 'Disconnect' }).click();
  await screen.getByText('No index is connected').waitFor();
  await server.stop();
});

test('a pool that the server deepens while the cluster is down has its texts already', async () => {
  const made = await connected();
  await made.run`pool --depth 3 --min-depth 2 --step 1 --min-yield 0.1`;
  made.proxy.isDown = true;
  const server = await made.serve();
  expect(made.primary.works()).toHaveLength(2);
  for (const assessor of [made.primary, made.second]) assessor.grade({ a: 'S', b: 'S' });
  await expect.poll(() => made.primary.works().map(({ title }) => title)).toContain('First c');
  await server.stop();
});

test('a cluster that hangs holds up neither a worklist nor a grade', async () => {
  const made = await connected();
  const server = await made.serve();
  const as = (route, input) => call(server.address, made.primary.token, route, input);
  const releases = [];
  made.proxy.intercept = (_, forward) => new Promise((resolve) => releases.push(resolve)).then(forward);
  const searches = ['a', 'b'].map((q) => as('GET /api/search', { q }));
  await expect.poll(() => releases.length).toBe(2);
  expect((await as('GET /api/worklist', { topic: '1' })).works).toHaveLength(2);
  const entry = { key: 'key-of-the-grade', kind: 'grade', topic: '1', work: 'a', grade: 'S' };
  expect(await as('POST /api/judgments', { person: made.primary.name, entries: [entry] })).toMatchObject([
    { saved: true },
  ]);
  for (const release of releases) release();
  expect(await Promise.all(searches)).toMatchObject([{ matches: 1 }, { matches: 1 }]);
  await server.stop();
});

test('a pool goes on without its texts when the cluster is silent, and does not wait for them', async () => {
  const made = await connected();
  made.proxy.requests.length = 0;
  made.proxy.intercept = () => new Promise(() => {});
  expect((await made.json`pool --depth 3`).warnings.join()).toMatch(/did not answer in time.*1 text not yet copied/);
  expect(made.proxy.requests.filter(({ body }) => body.includes('"c"'))).toEqual([]);
});

test('a find that arrives late is kept as it was seen, and results that nobody wanted lapse', async () => {
  const made = await connected();
  await made.load('pairs', 'en\tja\nfound\tjfound\n');
  await searchDocuments(made.campaign, { q: 'found OR shown' });
  await write(made.index, sources('Second'));
  made.proxy.isDown = true;
  const find = (work) => made.primary.send({ work, grade: 'S', query: 'found' });
  expect([...find('found'), ...find('ja')]).toMatchObject([{ saved: true }, { saved: true }]);
  expect(await made.exported()).toEqual(['First a', 'First b', 'First found', 'First jfound']);
  expect([made.qrels({ lang: 'ja', partial: true }), made.qrels({ variant: 'F-I', partial: true })]).toEqual([
    ['1 0 jfound 3'],
    [],
  ]);
  made.proxy.isDown = false;
  vi.setSystemTime(Date.now() + 31 * 86_400_000);
  await copyMissingTexts(made.campaign);
  expect(made.textOf('found', 'shown', 'ja')).toEqual(['First found', 'First jfound', 'Second ja']);
});

test('connecting again, or undoing that, mends the texts that nobody has judged, even while grades arrive', async () => {
  const made = await connected({ textField: ['wrong'] });
  await made.pool(3);
  await copyMissingTexts(made.campaign);
  made.primary.grade({ a: 'C' });
  expect(made.primary.send({ work: 'c', cannotJudge: true })).toMatchObject([{ saved: true }]);
  await searchDocuments(made.campaign, { q: 'found OR shown' });
  made.proxy.intercept = ({ body }, forward) => {
    if (body.includes('"b"')) made.primary.grade({ b: 'C' });
    return forward();
  };
  await connect(made, made.index, { url: made.proxy.url });
  expect(made.textOf('a', 'b', 'c')).toEqual(['Wrong a', 'Wrong b', 'First c']);
  made.primary.send({ work: 'found', grade: 'S', query: 'graded offline' });
  await copyMissingTexts(made.campaign);
  await searchDocuments(made.campaign, { q: 'found OR shown' });
  expect(made.textOf('found', 'shown')).toEqual(['Wrong found', 'First shown']);
  await undo(made.campaign);
  await copyMissingTexts(made.campaign);
  expect(made.textOf('c')).toEqual(['Wrong c']);
});

test('an imported text comes first, but replaces a copy only when asked', async () => {
  const made = await connected();
  const own = (...ids) => jsonLines(ids.map((id) => ({ id, lang: 'en', text: `Imported ${id}` })));
  expect(await refusalOf(made.load('documents', own('a')))).toMatch('Use --replace');
  await made.load('documents', own('a', 'c'), { replace: true });
  const [hit] = (await searchDocuments(made.campaign, { q: 'c' })).hits;
  expect([hit.snippet.map(({ text }) => text).join(''), await made.exported()]).toEqual([
    'Imported c',
    ['Imported a', 'Imported c', 'First b'],
  ]);
  await undo(made.campaign);
  expect(made.textOf('a')).toEqual(['First a']);
});

test('texts outlast a disconnection and are in a backup, which reaches the cluster only where it was named', async () => {
  const made = await connected();
  expect(changesOf(made).at(-1).what).toBe(`Connected to the index ${made.index}: 7 documents`);
  await made.run`backup copy.db`;
  const copy = openCampaign(made.path('copy.db'));
  expect([workTexts(copy, ['a'])[0].documents[0].text, await searchDocuments(copy, { q: 'a' })]).toMatchObject([
    'First a',
    { trouble: [{ code: 'host-not-named' }] },
  ]);
  copy.close();
  disconnectCorpus(made.campaign);
  expect([made.textOf('a'), made.status(), await searchDocuments(made.campaign, { q: 'a' })]).toMatchObject([
    ['First a'],
    { documents: 2, languages: ['en'] },
    { problem: 'no-documents' },
  ]);
  await undo(made.campaign);
  expect((await searchDocuments(made.campaign, { q: 'first' })).matches).toBe(7);
});

test("a model is sent the runs' top beyond the pool, whose texts are copied for it", async () => {
  const [made, server] = [await connected(), await modelServer(() => 'A')];
  await made.load('topics', '1\tTrains\n', { lang: 'en' });
  await made.load('runs', runText('late', { 1: 'shown absent found' }));
  const request = { endpoint: server.endpoint, model: 'm', depth: 2 };
  expect(await label(made.campaign, request)).toMatchObject({ works: 4, labelled: 3, withoutText: 1 });
  expect(made.textOf('shown', 'found')).toEqual(['First shown']);
});
