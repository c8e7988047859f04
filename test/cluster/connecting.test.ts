import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { call } from '../../scripts/harness/client.ts';
import { addBaselines, variedSet } from '../../server/campaign/baselines/add-baselines.ts';
import { corpusStatus } from '../../server/campaign/corpus/corpus-status.ts';
import { searchDocuments } from '../../server/campaign/judging/search.ts';
import { workTexts } from '../../server/campaign/judging/worklist.ts';
import { judgingCampaign, newCampaign, numbered } from '../support/campaigns.ts';
import { refusalOf, worded } from '../support/refusals.ts';
import { linesOf } from '../support/workspace.ts';
import { ask, connect, foreignIndex, NODE, newIndexName, push, write } from './support/cluster.ts';
import { relay } from './support/relay.ts';

const english = { type: 'text', analyzer: 'english' };
const MAPPINGS = { properties: { headline: english, page: { properties: { lead: english, body: english } } } };
const FIELDS = { idField: 'docid', textField: ['page.lead', 'page.body'] };

let index;
beforeAll(async () => {
  const article = (docid, language, headline, lead, body) => ({ docid, language, headline, page: { lead, body } });
  index = await foreignIndex(
    [
      article('x/1#2', 'eng', 'Early warnings', 'Trains stop.', ['The ground shakes.', 'Nobody is hurt.']),
      { docid: 'b', language: 'EN', 'page.body': 'A warning about a tsunami.', site: 'one', views: 3 },
      { ...article('c', 'deu', 'Warnung', 'Ein Tsunami.'), site: 'one' },
    ],
    { mappings: MAPPINGS },
  );
});

afterEach(() => vi.unstubAllEnvs());

const found = async ({ campaign }, q, lang) =>
  (await searchDocuments(campaign, { q, lang })).hits
    .map(({ document }) => document)
    .sort()
    .join(' ');

test("another program's index is read by its own fields, spellings and analysis, and never written", async () => {
  const [made, proxy] = [await judgingCampaign(['x/1#2', 'b', 'gone'], []), await relay()];
  expect(
    await made.json`corpus connect ${proxy.url} --index ${index} --id-field docid --text-field page.lead,page.body`,
  ).toMatchObject({
    sample: { asked: 3, found: 2 },
    copied: 2,
    connection: { state: 'available', documents: 3, languages: { en: 2, de: 1 }, fields: { title: 'headline' } },
    texts: { wanted: 3, held: 2, missingIds: ['gone'] },
    warnings: [expect.stringContaining('1 document missing from the index (gone)')],
  });
  expect(workTexts(made.campaign, ['x/1#2'])[0].documents).toMatchObject([
    { lang: 'en', title: 'Early warnings', text: 'Trains stop.\nThe ground shakes.\nNobody is hurt.' },
  ]);
  const expected = {
    warned: 'b x/1#2',
    '"early warning"': 'x/1#2',
    'the tsunami': 'b c',
    'the OR trains': 'x/1#2',
    the: '',
    'warning -the -trains': 'b',
    'TSUN*': 'b c',
    '"ground sha*"': 'x/1#2',
    'docid:b': '',
  };
  for (const [q, documents] of Object.entries(expected)) expect(await found(made, q), q).toBe(documents);
  expect([await found(made, 'tsunami', 'en'), await found(made, 'tsunami', 'de')]).toEqual(['b', 'c']);
  expect(linesOf(await made.run`baseline --task default`).map((line) => line.split(' ')[2])).toEqual(['x/1#2', 'b']);
  expect(await refusalOf(push(made, index, 'd\tText\n', { url: proxy.url }))).toMatch('was not made by poolbench');
  const kinds = new Set(proxy.requests.map(({ method, url }) => `${method} ${/_\w+/.exec(url)}`));
  expect([...kinds]).toEqual(['GET _mapping', 'POST _search']);
  expect(proxy.requests.filter(({ body }) => body.includes('query_string'))).toEqual([]);
});

test.each([
  [{ index: 'poolbench-test-absent' }, 'has no index or alias'],
  [{ textField: undefined }, /no text field of a usual name\. Its fields: docid, headline, .*page\.body.*--text-field/],
  [{ titleField: 'titel' }, 'has no title field "titel"'],
  [{ textField: ['views'] }, 'it is of type long'],
  [{ idField: 'headline' }, 'must be a keyword'],
  [{ idField: 'site' }, 'different documents have the ID one'],
  [{ idField: undefined }, /none of 1 pooled ID \(b\) in "_id", where IDs look like .* --id-field/],
  [{ idField: 'views' }, 'where IDs look like 3'],
])('%j is refused, and nothing is stored', async (request, cause) => {
  const made = await judgingCampaign(['b'], []);
  expect(await refusalOf(connect(made, index, { ...FIELDS, ...request }))).toMatch(cause);
  expect((await corpusStatus(made.campaign)).connection).toBe(null);
});

test('an alias may join indices, with a filter and routing; an ID with two texts is missing, and crowds out no other', async () => {
  const ids = numbered(600);
  const definition = { settings: { number_of_shards: 2, number_of_replicas: 0 } };
  const rows = [...ids.map((docid) => ({ docid, text: docid, routing: 'r' })), { docid: 'hidden', text: 'secret' }];
  const passages = numbered(700).map((text) => ({ docid: 'd002', text }));
  const indices = [await foreignIndex(rows, definition), await foreignIndex([{ docid: 'other', text: 'word' }])];
  const alias = `${indices[0]}-all`;
  await ask('POST', '_aliases', {
    actions: [{ add: { indices, alias, filter: { bool: { must_not: { match: { text: 'secret' } } } } } }],
  });
  const made = await judgingCampaign([...ids, 'other', 'hidden'], []);
  await made.pool(1);
  await connect(made, alias, { idField: 'docid', lang: 'en' });
  await write(indices[1], passages);
  expect((await made.json`pool --depth 700`).warnings).toEqual([
    expect.stringContaining('2 documents missing from the index (d002, hidden)'),
    expect.stringContaining('2 pooled documents of unknown language'),
  ]);
  expect([await found(made, 'word OR secret', 'en'), await found(made, 'word', 'ja')]).toEqual(['other', '']);
});

test('an ID that qrels cannot express is neither shown, ranked nor graded', async () => {
  const made = await judgingCampaign(['a'], []);
  await connect(made, await foreignIndex(['a', 'b c'].map((_id) => ({ _id, text: 'An early warning' }))));
  expect([await found(made, 'early'), linesOf(await made.run`baseline --task default`).length]).toEqual(['a', 1]);
  expect(made.primary.send({ work: 'b c', grade: 'S', query: 'early' })).toMatchObject([{ saved: false }]);
});

test.each([
  ['long', ['9007199254740992', '9007199254740993', '1234567890123456789'], '9223372036854775808'],
  ['keyword', ['9007199254740992', '9007199254740993'], '9007199254740994'],
  ['integer', ['7', '2147483647'], '2147483648'],
])('IDs stored as numbers in a field of type %s keep every digit', async (type, ids, absent) => {
  const numbers = await foreignIndex([], { mappings: { properties: { docid: { type } } } });
  const lines = ids.map((id) => `{"index":{}}\n{"docid":${id},"text":"Early warning ${id}"}\n`);
  await ask('POST', `${numbers}/_bulk`, lines.join(''), { refresh: true });
  const made = await judgingCampaign([...ids, absent, '007'], []);
  expect(await connect(made, numbers, { idField: 'docid' })).toMatchObject({ copied: ids.length });
  for (const id of ids) {
    expect(workTexts(made.campaign, [id])[0].documents[0].text).toMatch(id);
    expect(await found(made, id)).toBe(id);
  }
  const ranked = linesOf(await made.run`baseline --task default`).map((line) => line.split(' ')[2]);
  expect(ranked.sort()).toEqual(ids.toSorted());
});

test('connecting again says which choices changed, and which judged texts stay', async () => {
  const made = await judgingCampaign(['b', 'c'], []);
  const again = async (request) => (await connect(made, index, { ...FIELDS, ...request })).warnings;
  await again({ lang: 'en' });
  made.primary.grade({ b: 'S', c: 'A' });
  expect(await again({ lang: 'en' })).toEqual([]);
  expect(await again({ titleField: 'none' })).toEqual([
    'The title field was headline, and is now none.',
    'The language of documents that state none was en, and is now unknown.',
    'The earlier text stays for 1 judged document (c), although the index has another now.',
  ]);
});

test("a corrected language moves a judged document to that language's qrels, and an unknown one does not", async () => {
  const [made, pushed] = [await judgingCampaign(['a'], []), newIndexName()];
  const pushAs = (...flags) =>
    made.run`corpus push ${made.write('a.tsv', 'a\t地震の記事\n')} --url ${NODE} --index ${pushed} --replicas 0 --replace ${flags}`;
  await pushAs('--lang', 'en');
  made.primary.grade({ a: 'S' });
  await made.load('qrels', '1 0 a 3\n');
  await pushAs('--lang', 'ja');
  expect(made.qrels({ lang: 'ja' })).toEqual(['1 0 a 3']);
  await pushAs();
  expect(made.qrels({ lang: 'ja' })).toEqual(['1 0 a 3']);
});

test('BM25 runs on the cluster, and what cannot says so', async () => {
  const [made, pushed] = [newCampaign(), newIndexName()];
  await made.load('topics', '1\tThe trains stopped\n', { lang: 'en' });
  await push(made, pushed, 'a\tTrains stop\nb\tA train\nc\tA train\nd\tThe ship\n', { lang: 'en', shards: 2 });
  await connect(made, pushed);
  const lines = linesOf(await made.run`baseline --task E-E --model bm25 --depth 2`).map((line) => line.split(' '));
  // Lucene's BM25, with 4 documents of the mean length.
  const idf = (df) => Math.log(1 + (4 - df + 0.5) / (df + 0.5));
  expect(lines.map(([, , document, , score]) => [document, Number(score)])).toEqual([
    ['a', expect.closeTo(idf(3) + idf(1), 4)],
    ['c', expect.closeTo(idf(3), 4)],
  ]);
  await refusalOf(push(made, pushed, 'a\tAnother text\n'));
  expect((await made.attempt`baseline --task E-E`).stderr).not.toMatch('has not finished');
  await refusalOf(push(made, pushed, 'a\tAnother text\ne\tNew\n'));
  expect((await made.attempt`baseline --task E-E`).stderr).toMatch('has not finished');
  await push(made, pushed, 'a\tTrains stop\n', { lang: 'en', forgetUnfinished: true });
  expect((await made.attempt`baseline --task E-E`).stderr).not.toMatch('has not finished');
  for (const flags of ['--model PB2', '--feedback prf', '--k1 2'])
    expect((await made.attempt`baseline --task E-E ${flags.split(' ')}`).stderr).toMatch('needs the local index');
  expect((await addBaselines(made.campaign, variedSet)).runs).toMatchObject([{ system: 'bm25', newWorks: 3 }]);
  await made.load('documents', 'z\tA train\ny\tA ship\n', { lang: 'en' });
  const { warnings } = await addBaselines(made.campaign, () => [{ task: 'E-E', model: 'PB2' }]);
  expect(worded(warnings)).toEqual([expect.stringContaining('searched the 2 imported documents, not the index')]);
});

test('a time-out is reported with the results that it left, and makes no run and no missing text', async () => {
  const [made, proxy] = [await judgingCampaign(['b', 'c'], []), await relay()];
  await made.pool(1);
  await connect(made, index, { ...FIELDS, url: proxy.url });
  proxy.intercept = async (_, forward) => {
    const { status, json } = await forward();
    return { status, json: { ...json, timed_out: true } };
  };
  expect(await made.attempt`search warning`).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('At least 2 matches'),
    stderr: expect.stringMatching(/incomplete.*\n.*ran out of time/),
  });
  expect(await made.attempt`baseline --task default`).toMatchObject({ status: 1, stdout: '' });
  await made.run`pool --depth 2`;
  expect((await corpusStatus(made.campaign)).texts).toMatchObject({ awaited: 1, missing: 0 });
});

test('credentials and a private CA come from the environment, and are written nowhere', async () => {
  const made = await judgingCampaign(['b'], []);
  const keytool = (words) =>
    execFileSync('keytool', `${words} -keystore keys.p12 -storepass changeit`.split(' '), {
      cwd: made.folder,
      stdio: 'pipe',
    });
  keytool('-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1');
  keytool('-exportcert -rfc -file ca.pem');
  const proxy = await relay({ pfx: made.read('keys.p12'), passphrase: 'changeit' });
  const [password, basic] = ['p@ss:wörd 9', Buffer.from('reader:p@ss:wörd 9').toString('base64')];
  proxy.intercept = ({ headers }, forward) =>
    headers.authorization === `Basic ${basic}` ? forward() : { status: 401, json: headers };
  const attempt = () =>
    made.attempt`corpus connect ${proxy.url} --index ${index} --id-field docid --text-field page.body`;
  expect((await attempt()).stderr).toMatch('OPENSEARCH_CA_FILE');
  vi.stubEnv('OPENSEARCH_CA_FILE', made.path('ca.pem'));
  expect((await attempt()).stderr).toMatch('needs other credentials');
  vi.stubEnv('OPENSEARCH_USERNAME', 'reader');
  vi.stubEnv('OPENSEARCH_PASSWORD_FILE', made.write('secret', `${password}\n`));
  const connected = await attempt();
  expect(connected.status).toBe(0);

  const [server, chair] = [await made.serve(), made.person('chair', 'organizer')];
  const status = await call(server.address, chair.token, 'GET /api/corpus');
  proxy.intercept = ({ headers }) => ({ status: 401, json: headers });
  const search = await call(server.address, made.primary.token, 'GET /api/search', { q: 'warning' });
  expect([status.connection.state, search]).toEqual([
    'available',
    { hits: [], matches: 0, capped: false, nextOffset: null, problem: 'unavailable' },
  ]);
  const log = await server.stop();
  expect(log.stderr).toMatch('needs other credentials');
  await made.load('qrels', '1 0 b 3\n');
  await made.run`export release release`;
  made.campaign.close();
  const filesIn = (folder, pattern) =>
    readdirSync(made.path(folder), { recursive: true }).flatMap((name) =>
      pattern.test(name) ? String(made.read(`${folder}/${name}`)) : [],
    );
  const release = filesIn('release', /\.\w+$/).join();
  const everything = [
    JSON.stringify([connected, status, log]),
    filesIn('.', /^campaign\.db(-wal|-hosts)?$/),
    release,
  ].join();
  expect([everything.includes(password), everything.includes(basic), release.includes('127.0.0.1')]).toEqual([
    false,
    false,
    false,
  ]);
});
