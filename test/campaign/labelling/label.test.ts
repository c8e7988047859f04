import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { NAMED_SCALES } from '../../../schema/scales.ts';
import { finished, launch } from '../../../scripts/harness/processes.ts';
import { undo } from '../../../server/campaign/history/undo.ts';
import { label } from '../../../server/campaign/labelling/label.ts';
import { listPeople, renamePerson } from '../../../server/campaign/people/accounts.ts';
import { changeScale } from '../../../server/campaign/setup/scale.ts';
import { changeSettings } from '../../../server/campaign/setup/settings.ts';
import { renameTopic } from '../../../server/campaign/setup/topics.ts';
import { lastChange } from '../../../server/store/changes.ts';
import { jsonLines, newCampaign, numbered, runText } from '../../support/campaigns.ts';
import { changesOf } from '../../support/history.ts';
import { completion, failure, modelServer, PASSING_FAULTS } from '../../support/model-server.ts';
import { refusalOf, worded } from '../../support/refusals.ts';
import { linesOf } from '../../support/workspace.ts';

const gainOf = (id) => Number(id.slice(1)) % 4;
const documentIn = (prompt) => /Text of (\w+)/.exec(prompt)[1];
const truly = ({ prompt }) => 'CBAS'[gainOf(documentIn(prompt))];
const trueLabels = (ids, topic = 1) => ids.map((id) => `${topic} 0 ${id} ${gainOf(id)}`);

async function labelling(size, respond = truly, depth = size) {
  const made = newCampaign();
  const ids = numbered(size);
  await made.load('topics', '1\tTrains\n', { lang: 'en' });
  await made.load('documents', jsonLines(ids.map((id) => ({ id, lang: 'en', text: `Text of ${id}.` }))));
  await made.load('runs', runText('run', { 1: ids }));
  await made.pool(depth);
  const server = await modelServer(respond);
  return {
    ...made,
    ids,
    server,
    words: ['label', '--endpoint', server.endpoint, '--model', 'm'],
    label: (request = {}) => label(made.campaign, { endpoint: server.endpoint, model: 'm', ...request }),
    labels: (name = 'm') => made.qrels({ variant: `F:model=${name}`, partial: true }),
  };
}

/** Keeps back the answers from the nth request on, until it is opened. */
function gate(nth) {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, respond: async (request, n) => (n >= nth ? opened.then(() => truly(request)) : truly(request)) };
}

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

describe('asking', () => {
  test('every work is labelled and paid for once, through faults, and none becomes final', async () => {
    const made = await labelling(40, (request, n) => PASSING_FAULTS[n / 8 - 1] ?? truly(request));
    const dry = await made.label({ dryRun: true });
    expect([dry.requests, made.server.requests.length, listPeople(made.campaign)]).toEqual([40, 0, []]);
    expect(await made.label()).toMatchObject({
      labelled: 40,
      estimatedTokens: dry.estimatedTokens,
      promptTokens: 4000,
      errors: [],
    });
    expect(made.labels()).toEqual(trueLabels(made.ids));
    expect(made.qrels()).toEqual([]);
    expect(await made.label()).toMatchObject({ requests: 0, labelledBefore: 40 });
    expect([made.server.paid.length, made.server.requests.length]).toEqual([40, 45]);
    expect(changesOf(made).filter(({ what }) => what.includes('model'))).toMatchObject([
      { what: 'Labelled 40 works with the model m' },
    ]);
    expect(made.server.requests[0]).toMatchObject({
      url: '/v1/chat/completions',
      body: { model: 'm', temperature: 0 },
    });
  });

  test.each([
    ['seconds', { 'retry-after': '1' }],
    ['a date', { 'retry-after': 'Thu, 01 Jan 2015 00:00:01 GMT', date: 'Thu, 01 Jan 2015 00:00:00 GMT' }],
  ])('Retry-After as %s holds back every request', async (_, headers) => {
    const made = await labelling(6, (request, n) =>
      n === 1 ? failure(429, 'Wait.', headers) : sleep(n === 2 ? 300 : 0).then(() => truly(request)),
    );
    expect(await made.label({ concurrency: 2 })).toMatchObject({ labelled: 6 });
    const [first, , third] = made.server.requests;
    expect(third.at - first.at).toBeGreaterThanOrEqual(1000);
  });

  test.each([
    [failure(401, 'Bad key.'), /wants a valid key: status 401 \(Bad key\.\)\. Put it in POOLBENCH_API_KEY/, 4],
    [failure(404, 'No such model.'), /status 404.*Check --endpoint, --model/, 4],
    [failure(400, 'The model "m" does not exist'), /does not exist/, 4],
    [failure(400, "unsupported_value: 'temperature'"), /Add --param temperature=null/, 4],
    [failure(429, 'insufficient_quota'), /insufficient_quota/, 4],
    [failure(429, 'Tomorrow.', { 'retry-after': '86400' }), /a wait of 1440 minutes/, 4],
    [failure(400, 'Odd.'), /5 works in a row failed/, 8],
    [{ body: '<html>Welcome</html>' }, /not a chat completion/, 8],
    ['I cannot say.', /None of the first 20 answers is a grade/, 23],
  ])('%j stops it at once', async (reply, message, most) => {
    const made = await labelling(60, () => reply);
    expect(worded((await made.label()).errors).join()).toMatch(message);
    expect(made.server.requests.length).toBeLessThanOrEqual(most);
    expect(listPeople(made.campaign)).toEqual([]);
  });

  test('a rate limit is given up on only if nothing gets through', async () => {
    const limited = failure(429, 'Slow down.', { 'retry-after': '0' });
    const made = await labelling(80, (request) =>
      documentIn(request.prompt) === 'd001' && made.server.paid.length < 60 ? limited : truly(request),
    );
    expect(await made.label()).toMatchObject({ labelled: 80, errors: [] });
    made.server.respond = () => limited;
    expect((await made.label({ name: 'n' })).errors).toEqual([expect.stringContaining('keeps limiting the rate')]);
  });

  test('a redirect is not followed, and a server that is not there is not waited for', async () => {
    const elsewhere = await modelServer(truly);
    const made = await labelling(2, () => failure(307, '', { location: `${elsewhere.endpoint}?token=abc` }));
    expect(worded((await made.label()).errors)[0]).toContain(`it redirects to ${elsewhere.endpoint}, and only`);
    expect(elsewhere.requests).toEqual([]);
    elsewhere.stop();
    expect((await made.label({ endpoint: elsewhere.endpoint })).errors).toEqual([
      expect.stringContaining('cannot be reached'),
    ]);
  });

  test('works that fail or time out are asked again next time, after the others', async () => {
    const made = await labelling(8, (request) => {
      if (documentIn(request.prompt) === 'd001') return new Promise(() => {});
      return documentIn(request.prompt) <= 'd005' ? failure(400, 'Too long.') : truly(request);
    });
    expect(await made.label({ concurrency: 1, timeout: 0.3 })).toMatchObject({ failed: 5, left: 3 });
    made.server.respond = truly;
    await made.label({ limit: 3 });
    expect(made.labels()).toEqual(trueLabels(made.ids.slice(5)));
    expect(await made.label()).toMatchObject({ labelled: 5 });
  });

  test('an answer that does not parse is no label, and is not paid for again unasked', async () => {
    const replies = ['A or B', completion('A', 'length'), completion(null, 'stop', { reasoning_content: 'S' })];
    const made = await labelling(4, (_, n) => replies[n - 1] ?? completion([{ type: 'text', text: 'C' }]));
    const { unparsed, warnings } = await made.label({ concurrency: 1 });
    expect([unparsed, made.labels()]).toEqual([3, ['1 0 d004 0']]);
    expect(worded(warnings)[0]).toContain('3 answers gave no label (topic 1, d001: "A or B" is not a grade)');
    expect(await made.label()).toMatchObject({ requests: 0, unparsedBefore: 3 });
    expect(await made.label({ retryUnparsed: true })).toMatchObject({ requests: 3, labelled: 3 });
    expect(await made.label({ retryUnparsed: true })).toMatchObject({ requests: 0, labelledBefore: 4 });
  });

  test('limits cap requests and tokens, the best ranks first', async () => {
    const made = await labelling(10);
    const { estimatedTokens } = await made.label({ dryRun: true, limit: 3 });
    expect(await made.label({ dryRun: true, limitTokens: estimatedTokens })).toMatchObject({ requests: 3, left: 7 });
    await made.label({ limit: 3 });
    expect(made.labels()).toEqual(trueLabels(made.ids.slice(0, 3)));
    // Each is counted at 101 tokens once it is answered.
    const limitTokens = 101 + estimatedTokens / 3;
    expect(await made.label({ limitTokens, concurrency: 1 })).toMatchObject({ requests: 2, left: 5 });
  });
});

describe('which works', () => {
  test('a deeper pool, or the top of an unpooled run, costs only its new works', async () => {
    const made = await labelling(8, truly, 2);
    await made.label();
    await made.pool(4);
    expect(await made.label()).toMatchObject({ requests: 2, labelledBefore: 2 });
    await made.load('runs', runText('late', { 1: 'd008 d001 d007 d006' }));
    await made.load('qrels', '1 0 d007 1\n');
    expect(await made.label({ depth: 3, unjudged: true })).toMatchObject({ requests: 1 });
    expect(made.labels()).toEqual(trueLabels(['d001', 'd002', 'd003', 'd004', 'd008']));
    expect(await made.label({ judged: true })).toMatchObject({ works: 1, labelled: 1 });
  });

  test('a work is sent once, in a language of its topic; works without text and cut ones are counted', async () => {
    const made = await labelling(1);
    await made.load('documents', jsonLines([{ id: 'a002', lang: 'ja', text: 'Text of a002.' }]));
    await made.load('documents', jsonLines([{ id: 'd003', lang: 'en', text: 'Text of d003, at length.' }]));
    await made.load('pairs', 'ja\ten\na002\td001\n');
    await made.load('runs', runText('other', { 1: 'a002 absent d003' }));
    await made.pool(3);
    expect(await made.label({ maxChars: 15 })).toMatchObject({ works: 3, requests: 2, withoutText: 1, cut: 1 });
    expect(made.labels()).toEqual(['1 0 a002 1', '1 0 d001 1', '1 0 d003 3']);
  });

  test('documents that were labelled apart and paired later get one label for nothing', async () => {
    const made = await labelling(2);
    await made.load('documents', jsonLines([{ id: 'j003', lang: 'ja', text: 'Text of j003.' }]));
    await made.load('candidates', '1\tj003\n', { source: 'preliminary' });
    await made.label();
    await made.load('pairs', 'ja\ten\nj003\td001\n');
    expect(await made.label()).toMatchObject({ requests: 0, recovered: 1 });
    expect(made.labels()).toEqual(['1 0 d001 1', '1 0 d002 2', '1 0 j003 1']);
    expect(await made.label()).toMatchObject({ recovered: 0, labelledBefore: 2 });
  });

  test('a label that was taken from a counterpart does not outlast the pair', async () => {
    const made = await labelling(2);
    await made.load('documents', jsonLines([{ id: 'j003', lang: 'ja', text: 'Text of j003.' }]));
    await made.load('candidates', '1\tj003\n', { source: 'preliminary' });
    await made.label();
    await made.load('pairs', 'ja\ten\nj003\td001\n');
    const pairing = lastChange(made.campaign);
    await made.label();
    expect(await refusalOf(undo(made.campaign, { id: pairing }))).toMatch('a later change builds on it');
    await made.load('pairs', 'ja\ten\nj009\td001\n', { replace: true });
    expect(await made.label()).toMatchObject({ requests: 0, recovered: 1 });
    expect(made.labels()).toEqual(expect.arrayContaining(trueLabels(['d001', 'd002', 'j003'])));
  });
});

describe('one name, one method', () => {
  test.each([
    ['another prompt', () => ({ prompt: '{topic} {document}' })],
    ['another model', () => ({ model: 'n', name: 'm' })],
    ['another limit on characters', () => ({ maxChars: 12 })],
    ['other guidelines', ({ campaign }) => void changeSettings(campaign, { guidelines: 'Be strict.' })],
    [
      'another wording of the topic',
      ({ load }) => load('topics', '1\tTrams\n', { lang: 'en', replace: true }).then(() => {}),
    ],
    [
      'another scale',
      ({ campaign }) => void changeScale(campaign, { grades: NAMED_SCALES['0-3'], gradeMap: 'S=3,A=2,B=1,C=0' }),
    ],
  ])('labels made with %s are neither mixed in nor paid for again unasked', async (way, change) => {
    const made = await labelling(3);
    await made.label({ limit: 2 });
    const request = await change(made);
    made.server.respond = () => '0';
    expect(await refusalOf(made.label(request))).toContain(
      `m has 2 labels made with ${way} (topic 1). Nothing was sent`,
    );
    expect(await made.label({ ...request, keepEarlier: true })).toMatchObject({ requests: 1, labelledBefore: 2 });
    expect(made.labels()).toEqual(['1 0 d001 1', '1 0 d002 2', '1 0 d003 0']);
    expect(await made.label({ ...request, replace: true })).toMatchObject({ requests: 2 });
    expect(made.labels()).toEqual(made.ids.map((id) => `1 0 ${id} 0`));
    expect(await made.label(request)).toMatchObject({ requests: 0, recovered: 0 });
  });

  test('a replaced label goes even if its new answer does not parse, and the old prompt brings it back free', async () => {
    const made = await labelling(2);
    await made.label();
    made.server.respond = () => 'Perhaps.';
    await made.label({ prompt: '{topic} {document}', replace: true });
    expect(made.labels()).toEqual([]);
    expect(await made.label()).toMatchObject({ requests: 0, recovered: 2 });
    expect(made.labels()).toEqual(trueLabels(made.ids));
  });

  test("a person's name, and imported labels, are refused before anything is paid for", async () => {
    const made = await labelling(2);
    made.person('Kim');
    expect(await refusalOf(made.label({ name: 'Kim' }))).toContain('Kim has the role assessor, not model');
    expect(await refusalOf(made.label({ name: 'kim' }))).toContain('There is an account named Kim');
    await made.load('qrels', '1 0 d001 3\n', { assessor: 'm', model: true });
    expect(await refusalOf(made.label())).toContain('m has 1 label imported from a file');
    expect(made.server.requests).toEqual([]);
    await made.label({ keepEarlier: true });
    expect(made.labels()).toEqual(['1 0 d001 3', '1 0 d002 2']);
    await made.load('qrels', '1 0 d002 0\n', { assessor: 'm', model: true, replace: true });
    expect(await refusalOf(made.label())).toContain('m has 2 labels imported');
  });

  test('undoing and renaming lose no answer', async () => {
    const made = await labelling(3);
    await made.label();
    await undo(made.campaign);
    expect(listPeople(made.campaign)).toEqual([]);
    expect(await made.label()).toMatchObject({ requests: 0, recovered: 3 });
    renamePerson(made.campaign, 'm', 'judge');
    await renameTopic(made.campaign, '1', '7');
    expect(await made.label({ name: 'judge' })).toMatchObject({ requests: 0, labelledBefore: 3 });
    expect(made.labels('judge')).toEqual(trueLabels(made.ids, 7));
  });
});

describe('beside other things', () => {
  test('while it waits, people judge, import and rename, and only its own name is locked', async () => {
    const { open, respond } = gate(3);
    const made = await labelling(8, respond);
    const running = finished(launch(made.folder, made.words));
    await until(() => made.server.requests.length === 6);
    const assessor = made.person('first');
    made.assign(assessor);
    expect(assessor.grade({ d001: 'S' })).toMatchObject([{ saved: true }]);
    await made.load('qrels', '1 0 d002 0\n');
    await renameTopic(made.campaign, '1', '7');
    expect(await refusalOf(made.label())).toContain('Another command is labelling as m');
    const other = await modelServer(truly);
    expect(await made.label({ endpoint: other.endpoint, model: 'n' })).toMatchObject({ labelled: 8 });
    open();
    expect(await running).toMatchObject({ status: 0 });
    expect(made.labels()).toEqual(trueLabels(made.ids, 7));
    expect(readdirSync(made.folder).filter((name) => name.includes('-lock-'))).toEqual([]);
  });

  test('a model that is renamed meanwhile gets the labels', async () => {
    const made = await labelling(2);
    await made.label({ limit: 1 });
    made.server.respond = (request) => {
      renamePerson(made.campaign, 'm', 'judge');
      return truly(request);
    };
    await made.label();
    expect(made.labels('judge')).toEqual(trueLabels(made.ids));
    expect(await made.label({ name: 'judge' })).toMatchObject({ requests: 0, labelledBefore: 2 });
  });

  test('a kill loses only the requests in flight, and a changed prompt is noticed after it', async () => {
    const made = await labelling(20, gate(8).respond);
    const child = launch(made.folder, [...made.words, '--concurrency', '3']);
    await until(() => made.server.requests.length === 10);
    child.kill('SIGKILL');
    await finished(child);
    made.server.respond = truly;
    expect(await refusalOf(made.label({ prompt: '{topic} {document}' }))).toContain(
      '7 labels made with another prompt',
    );
    expect(await made.label()).toMatchObject({ recovered: 7, requests: 13 });
    expect(made.labels()).toEqual(trueLabels(made.ids));
  });

  test('an interruption waits for the requests in flight', async () => {
    const { open, respond } = gate(3);
    const made = await labelling(20, respond);
    const child = launch(made.folder, made.words);
    const ended = finished(child);
    await until(() => made.server.requests.length === 6);
    child.stderr.on('data', (text) => text.includes('Waiting for the answers') && open());
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 1, stdout: expect.stringContaining('6 labelled now\n  14 left') });
    expect(made.labels()).toEqual(trueLabels(made.ids.slice(0, 6)));
  });

  test('the key is sent, and is in no file or message; the prompt and the model are kept', async () => {
    const key = 'sk-a-secret-of-some-length';
    vi.stubEnv('POOLBENCH_API_KEY', `${key}\n`);
    const echo = ({ headers }, n) => ['A', headers.authorization, failure(400, key)][n - 1] ?? failure(401, key);
    const made = await labelling(4, echo);
    const prompt = made.write('prompt.txt', '\ufeff{title}\r\n{document}\r\n');
    const outcomes = [
      await made.attempt`${made.words} --prompt ${prompt} --concurrency 1 --param max_tokens=9 --param temperature=null`,
      await made.attempt`${made.words} --key-env ${key}`,
      await made.attempt`label --model m --endpoint ${`${made.server.endpoint}/${key}`}`,
    ];
    vi.unstubAllEnvs();
    expect(outcomes.map(({ status }) => status)).toEqual([1, 2, 2]);
    for (const endpoint of [made.server.endpoint.replace('//', '//me:pw@'), `${made.server.endpoint}?api_key=pw`])
      expect(await refusalOf(made.label({ endpoint }))).toMatch(/^The endpoint's address holds a key/);
    const [first] = made.server.requests;
    expect(first.headers.authorization).toBe(`Bearer ${key}`);
    expect(first.body).toEqual({
      model: 'm',
      max_tokens: 9,
      messages: [{ role: 'user', content: 'Trains\nText of d001.' }],
    });
    const answers = linesOf(await made.run`export answers`).map((line) => JSON.parse(line));
    expect(answers).toMatchObject([
      { document: 'd001', grade: 'A', model: 'm', prompt: '{title}\n{document}', title: 'Trains' },
      { reply: 'Bearer [hidden]', grade: null },
      { reply: null, fault: 'status 400 ([hidden])' },
    ]);
    // Closing a file drops this process's locks on it, so nothing may use the campaign after this.
    const files = readdirSync(made.folder).map((name) => made.read(name).toString('latin1'));
    expect([JSON.stringify(outcomes), ...files].filter((text) => text.includes(key))).toEqual([]);
  });
});
