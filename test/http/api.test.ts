import { existsSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { judgingCampaign, newCampaign, numbered } from '../support/campaigns.ts';
import { appFor } from '../support/http.ts';
import { linesOf } from '../support/workspace.ts';

async function organizing(options, made = newCampaign()) {
  const chair = made.person('chair', 'organizer');
  const { app, call } = await appFor(made, options);
  const upload = (name, content) =>
    call(chair, `POST /api/uploads?name=${name}`, Buffer.from(content), { 'content-type': 'application/octet-stream' });
  const ask = (name, input) => call(chair, name, input);
  async function finish(started) {
    const state = async () => (await ask('GET /api/jobs', { id: started.json().id })).json();
    await expect.poll(async () => (await state()).state).not.toBe('running');
    return state();
  }
  return {
    ...made,
    app,
    call,
    chair,
    upload,
    ask,
    finish,
    uploads: () => (existsSync(made.path('campaign.db-uploads')) ? readdirSync(made.path('campaign.db-uploads')) : []),
  };
}

test('an upload is previewed, refused under its own name, corrected and imported', async () => {
  const { upload, ask, finish, qrels, uploads } = await organizing();
  const id = (await upload('grades.txt', '1 0 a 4\n')).json().upload;
  expect((await ask('POST /api/imports/preview', { upload: id })).json()).toMatchObject({
    kind: 'qrels',
    refusal: expect.stringMatching(/^grades.txt, line 1/),
  });
  expect(await finish(await ask('POST /api/imports', { kind: 'qrels', uploads: [id] }))).toMatchObject({
    state: 'failed',
    message: expect.stringMatching(/^grades.txt, line 1/),
  });
  const options = { gradeMap: '4=S' };
  expect((await ask('POST /api/imports/preview', { upload: id, options })).json().records.rows).toEqual([
    ['1', 'a', 'S'],
  ]);
  expect(await finish(await ask('POST /api/imports', { kind: 'qrels', uploads: [id], options }))).toMatchObject({
    state: 'done',
    imported: { added: 1 },
  });
  expect([qrels(), uploads()]).toEqual([['1 0 a 3'], []]);
});

test('an upload past the limit, or one that breaks off, leaves nothing behind', async () => {
  const { app, chair, upload, uploads } = await organizing({ maxUpload: 1 });
  const refused = await upload('big', 'x'.repeat(2 ** 20 + 1));
  expect([refused.statusCode, refused.json().message]).toEqual([413, expect.stringContaining('upload limit of 1 MiB')]);
  const address = await app.listen({ port: 0, host: '127.0.0.1' });
  const begin = () =>
    request(`${address}/api/uploads?name=x`, {
      method: 'POST',
      headers: { authorization: `Bearer ${chair.token}` },
    }).on('error', () => {});

  const broken = begin();
  broken.write('1 0 a 1\n');
  await expect.poll(uploads).toHaveLength(1);
  broken.destroy();
  await expect.poll(uploads).toEqual([]);

  const undeclared = begin();
  undeclared.write('x'.repeat(2 ** 20 + 1));
  expect((await new Promise((resolve) => undeclared.on('response', resolve))).statusCode).toBe(413);
  undeclared.destroy();
  await expect.poll(uploads).toEqual([]);
});

test('grades are saved while 100,000 judgments are imported, and all are exported once', async () => {
  const made = await judgingCampaign(['a', 'b']);
  const { call, upload, ask } = await organizing({}, made);
  const id = (
    await upload(
      'many',
      numbered(100_000)
        .map((document) => `2 0 ${document} 1\n`)
        .join(''),
    )
  ).json().upload;
  const job = (await ask('POST /api/imports', { kind: 'qrels', uploads: [id] })).json();
  let saves = 0;
  for (; (await ask('GET /api/jobs', { id: job.id })).json().state === 'running' && saves < 2000; saves++) {
    const entries = [{ key: `grade-number-${saves}`, kind: 'grade', topic: '1', work: 'a', grade: 'S' }];
    expect((await call(made.primary, 'POST /api/judgments', { person: made.primary.name, entries })).json()).toEqual([
      { key: entries[0].key, saved: true },
    ]);
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  made.primary.send({ work: 'b', cannotJudge: true });
  const events = linesOf((await ask('GET /api/export/judgments')).body).map((line) => JSON.parse(line));
  expect([events.length, new Set(events.map(({ seq }) => seq)).size, events.at(-1).cannotJudge]).toEqual([
    100_001 + saves,
    100_001 + saves,
    true,
  ]);
  const imported = events.filter((event) => event.imported);
  expect(
    events.some(({ seq, imported: staged }) => !staged && seq > imported[0].seq && seq < imported.at(-1).seq),
  ).toBe(true);
  expect(linesOf((await ask('GET /api/export/qrels', { partial: true })).body)).toHaveLength(100_000);
});

test("a misspelt field is an error, and users' text cannot reach a header", async () => {
  const { ask, load } = await organizing();
  await load('qrels', '1 a 1\n', { assessor: '検索 "x"; y' });
  expect((await ask('GET /api/export/qrels', { levle: 'rigid' })).statusCode).toBe(400);
  const { headers, body } = await ask('GET /api/export/qrels', { variant: 'F:assessor=検索 "x"; y' });
  expect([headers['content-disposition'], body]).toEqual([
    'attachment; filename="qrels.graded.F_assessor=_x_y.txt"',
    '1 0 a 1\n',
  ]);
  expect(Object.keys(unzipSync((await ask('GET /api/export/release')).rawPayload))).toContain('qrels/all.rigid.txt');
});

test('writing one topic keeps the topics that only runs name', async () => {
  const { ask, load } = await organizing();
  await load('runs', '1 Q0 a 1 1 r\n2 Q0 a 1 1 r\n');
  await ask('PUT /api/topics', {
    id: '1',
    texts: [{ lang: 'eng', title: 'Sails', description: '', narrative: '', concepts: '' }],
  });
  expect((await ask('GET /api/topics')).json()).toMatchObject([
    { id: '1', texts: [{ lang: 'en', title: 'Sails' }] },
    { id: '2', texts: [] },
  ]);
});

test('OpenAPI describes inputs, replies and the bearer token', async () => {
  const { openapi, paths, components } = (await (await organizing()).ask('GET /api/openapi.json')).json();
  expect([openapi, components.securitySchemes.bearer.scheme]).toEqual(['3.1.0', 'bearer']);
  expect(paths['/api/study'].get.parameters.map(({ name }) => name)).toContain('leaveOut');
  expect(paths['/api/judgments'].post.responses[200].content['application/json'].schema.items.required).toEqual([
    'key',
    'saved',
  ]);
});
