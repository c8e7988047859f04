import { randomUUID } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { call } from '../../../scripts/harness/client.ts';
import { simulate } from '../../../server/campaign/analyses/simulate.ts';
import { undo } from '../../../server/campaign/history/undo.ts';
import { myTopics } from '../../../server/campaign/judging/my-topics.ts';
import { news } from '../../../server/campaign/judging/news.ts';
import { worklist } from '../../../server/campaign/judging/worklist.ts';
import { handOver } from '../../../server/campaign/people/assignments.ts';
import { previewPool } from '../../../server/campaign/pooling/pool.ts';
import { deepenByHand, stopByHand } from '../../../server/campaign/pooling/steer.ts';
import { dropTopics, renameTopic } from '../../../server/campaign/setup/topics.ts';
import { followYield } from '../../../server/ir/deepening.ts';
import { takeTurn } from '../../../server/store/turn.ts';
import { jsonLines, newCampaign, numbered, runText } from '../../support/campaigns.ts';
import { changesOf, lastChangeOf } from '../../support/history.ts';
import { layer, layeredCampaign, qrelsOf, RULE } from '../../support/layers.ts';

describe('the rule', () => {
  const rule = { minDepth: 10, step: 10, depth: 35, minYield: 0.05 };
  const works = (bestRank, relevant, others) =>
    Array.from({ length: relevant + others }, (_, index) => ({ bestRank, isRelevant: index < relevant }));

  test.each([
    ['exactly the least yield goes on', [...works(10, 1, 19), ...works(11, 0, 1)], {}, 20],
    ['less stops', [...works(10, 1, 20), ...works(11, 1, 0)], {}, 10],
    ['an empty layer is passed', [...works(1, 1, 0), ...works(21, 0, 1)], {}, 30],
    ['the last step is cut short', [1, 11, 21, 31].flatMap((rank) => works(rank, 1, 0)), {}, 35],
    ['runs that have ended go to the end at once', works(1, 1, 0), { depth: 1e6, step: 1 }, 1e6],
    ['a work without a grade holds it', [...works(1, 5, 0), { bestRank: 2 }], {}, 10],
    ['a layer may just fit the budget', [1, 11, 21].flatMap((rank) => works(rank, 2, 0)), { maxSize: 4 }, 20],
  ])('%s', (_, ranked, more, depth) => expect(followYield(ranked, { ...rule, ...more })).toBe(depth));
});

test('the primary leads; the second only gets more works, and reconciliation waits for the last layer', async () => {
  const made = await layeredCampaign();
  const { campaign, primary, second, deepen, standing } = made;
  second.grade(layer(1, 'CCCC'));
  expect(deepen()).toEqual([]);
  const { cursor } = news(campaign, second, { topic: '1', judging: true });
  primary.grade(layer(1, 'ABCC'));
  second.finish();

  expect(standing().state).toBe('due');
  expect(myTopics(campaign, second)).toMatchObject([{ stage: 'judging', disputes: null }]);
  expect(second.look()).toMatchObject({ open: false });
  expect(() => made.qrels()).toThrow(/1 topic due to go deeper/);
  const changes = changesOf(made).length;
  expect(deepen()).toEqual(['1']);
  expect(changesOf(made)).toHaveLength(changes);
  expect(news(campaign, second, { topic: '1', judging: true, since: cursor }).campaignChanged).toBe(true);
  expect(myTopics(campaign, second)).toMatchObject([{ judged: 4, works: 8, disputes: null }]);
  expect(JSON.stringify([worklist(campaign, second, '1'), myTopics(campaign, second)])).not.toMatch(
    /depth|rank|layer|yield|"grade":"[AB]"/i,
  );

  primary.grade(layer(2, 'ACC'));
  primary.send({ work: 'b004', cannotJudge: true });
  expect(deepen()).toEqual([]);
  expect(standing()).toEqual({
    depth: 4,
    state: 'dry',
    layers: [
      { depth: 2, works: 4, graded: 4, relevant: 2 },
      { depth: 4, works: 4, graded: 4, relevant: 1 },
    ],
  });
});

test('a ruling can revive a dry topic, whose new works stay blind; no later grade makes it shallower', async () => {
  const { primary, second, deepen, standing } = await layeredCampaign();
  primary.grade(layer(1, 'ACCC'));
  second.grade(layer(1, 'AACC'));
  for (const person of [primary, second]) person.finish();
  primary.look();
  expect(deepen()).toEqual([]);
  expect(primary.send({ kind: 'ruling', work: 'a002', grade: 'A' })).toMatchObject([{ saved: true }]);
  expect(deepen()).toEqual(['1']);
  primary.grade(layer(2, 'S'));
  expect(JSON.stringify(second.look())).not.toContain('a003');

  primary.send({ kind: 'ruling', work: 'a002', grade: 'C' }, { work: 'a001', grade: null });
  deepen();
  expect(standing()).toMatchObject({ depth: 4, state: 'judging' });
});

test("a successor finishes the predecessor's layer; a model's labels and a dropped topic move nothing", async () => {
  const made = await layeredCampaign({}, 1);
  await made.load('qrels', qrelsOf(layer(1, 'AAAA')), { assessor: 'm', model: true });
  made.primary.grade(layer(1, 'AA'));
  handOver(made.campaign, { from: made.primary.name, to: made.second.name });
  expect(made.deepen()).toEqual([]);
  made.second.grade({ b001: 'C', b002: 'C' });
  dropTopics(made.campaign, ['1'], true);
  expect(made.deepen()).toEqual([]);
  dropTopics(made.campaign, ['1'], false);
  expect(made.deepen()).toEqual(['1']);
  await renameTopic(made.campaign, '1', '01');
  expect(made.second.works('01')).toHaveLength(8);
});

test("a work in reserve is a find until its layer comes, and then it is both assessors'", async () => {
  const made = await layeredCampaign();
  made.primary.send({ work: 'a003', grade: 'S', query: 'railway' });
  expect(made.qrels({ partial: true })).toEqual(['1 0 a003 3']);
  expect(made.second.works()).toHaveLength(4);
  made.primary.grade(layer(1, 'AAAA'));
  made.deepen();
  expect(made.second.works().map(({ work }) => work)).toContain('a003');
  expect(made.standing().layers[1]).toMatchObject({ works: 4, graded: 1 });
});

test('pooling again without the yield warns, and names the rule that was in force', async () => {
  const made = await layeredCampaign();
  expect((await made.attempt`pool --depth 8 --dry-run`).stderr).toMatch(
    /deepened by yield.*--min-depth 2 --step 2 --min-yield 0.5/,
  );
  expect((await made.pool(8, RULE)).warnings).toEqual([]);
});

test('late pairs make one work of two, in its best layer and against the budget', async () => {
  const made = await layeredCampaign({ maxSize: 7 });
  made.primary.grade(layer(1, 'AAAA'));
  expect([made.deepen(), made.standing().state]).toEqual([[], 'budget']);
  await made.load('pairs', 'ja\ten\na001\tb003\n');
  made.deepen();
  expect(made.standing()).toMatchObject({ depth: 4, layers: [{ works: 4 }, { works: 3, graded: 0 }] });
});

test('a late run waits for a new pool, which keeps depths and stops unless the rule is another', async () => {
  const made = await layeredCampaign();
  await made.load('runs', runText('late', { 1: numbered(8, 'c') }));
  await made.load('runs', runText('a', { 1: numbered(8, 'z') }), { replace: true });
  made.primary.grade(layer(1, 'AAAA'));
  made.deepen();
  expect(made.primary.works().map(({ work }) => work)).toEqual([...numbered(4, 'a'), ...numbered(4, 'b')]);
  stopByHand(made.campaign, ['1']);
  expect((await made.pool(8, RULE)).topics).toMatchObject([{ depth: 4, size: 12, state: 'stopped' }]);
  expect(await made.pool(8, { ...RULE, minYield: 0.4 })).toMatchObject({
    topics: [{ depth: 2, state: 'judging' }],
    warnings: expect.arrayContaining([expect.stringContaining('1 topic would be shallower')]),
  });
  await undo(made.campaign);
  expect(made.standing()).toMatchObject({ depth: 4, state: 'stopped' });
});

test('the command follows the grades at hand, and its preview says what more it could cost', async () => {
  const made = await layeredCampaign({}, 0);
  await made.load('qrels', qrelsOf({ ...layer(1, 'AAAA'), ...layer(2, 'BBCC'), a005: 'A', a008: 'C' }));
  expect(previewPool(made.campaign, { depth: 8, ...RULE })).toMatchObject({
    topics: [{ depth: 6, size: 12, state: 'judging' }],
    unjudged: 3,
    mostUnjudged: 6,
  });
  expect(previewPool(made.campaign, { depth: 8, ...RULE, maxSize: 15 }).mostUnjudged).toBe(3);
  expect(() => previewPool(made.campaign, { depth: 8, minYield: 0.5 })).toThrow(/least depth/);
  expect(() => previewPool(made.campaign, { depth: 1, ...RULE })).toThrow(/greater than the depth/);
});

test('an import by command deepens with no server, and undoing it takes that back', async () => {
  const made = await layeredCampaign();
  const { stderr } =
    await made.attempt`import qrels ${made.write('q.txt', qrelsOf({ ...layer(1, 'AAAA'), ...layer(2, 'AAAA') }))}`;
  expect(stderr).toContain('1 topic went deeper');
  expect(made.standing().depth).toBe(6);
  await undo(made.campaign);
  expect(made.standing().depth).toBe(2);
  await undo(made.campaign);
  expect(made.standing().depth).toBe(6);
});

test('undoing an earlier change keeps what assessors have earned since', async () => {
  const made = await layeredCampaign();
  await made.load('qrels', qrelsOf({ a001: 'A' }));
  const imported = lastChangeOf(made);
  await vi.waitUntil(() => Date.now() > Date.parse(changesOf(made).at(-1).at));
  made.primary.grade({ a002: 'A', b001: 'C', b002: 'C' });
  made.deepen();
  await undo(made.campaign, { id: imported });
  expect(made.standing().depth).toBe(4);
});

test('by hand: a stop holds, a step overrides yield and budget, and both can be undone', async () => {
  const made = await layeredCampaign({ maxSize: 8 });
  const { campaign, primary, deepen, standing } = made;
  stopByHand(campaign, ['1']);
  primary.grade(layer(1, 'AAAA'));
  expect([deepen(), standing().state]).toEqual([[], 'stopped']);
  await undo(campaign);
  expect(deepen()).toEqual(['1']);

  primary.grade(layer(2, 'CCCC'));
  expect(deepenByHand(campaign, ['1', '1'])).toMatchObject({
    topics: [{ topic: '1', depth: 6, state: 'judging' }],
    warnings: [expect.stringContaining('Over the budget of 8 works')],
  });
  await undo(campaign);
  expect(standing()).toMatchObject({ depth: 4, state: 'dry' });
  deepenByHand(campaign, ['1']);
  deepenByHand(campaign, ['1']);
  expect(() => deepenByHand(campaign, ['1'])).toThrow(/greatest depth, 8/);
  expect(() => stopByHand(campaign, ['9'])).toThrow(/9/);
  await made.pool(8);
  expect(() => stopByHand(campaign, ['1'])).toThrow(/Only a pool that deepens/);
});

test('a step by hand does not hold up rulings, and cannot be undone from under later steps', async () => {
  const made = await layeredCampaign();
  made.primary.grade(layer(1, 'ACCC'));
  made.second.grade(layer(1, 'CCCC'));
  deepenByHand(made.campaign, ['1']);
  expect(made.primary.send({ kind: 'ruling', work: 'a001', grade: 'A' })).toMatchObject([{ saved: true }]);
  await vi.waitUntil(() => Date.now() > Date.parse(changesOf(made).at(-1).at));
  made.primary.grade(layer(2, 'AAAA'));
  made.deepen();
  await expect(undo(made.campaign)).rejects.toThrow(/has since gone on to depth 6/);
});

test('"pooled only" imports the texts of the layers to come', async () => {
  const made = newCampaign();
  await made.load('runs', runText('a', { 1: numbered(6) }));
  await made.pool(4, RULE);
  const documents = jsonLines(numbered(6).map((id) => ({ id, text: 'Words.' })));
  expect(await made.load('documents', documents, { pooledOnly: true })).toMatchObject({ added: 4 });
});

test('simulate replays the rule, and only when it is asked for', async () => {
  const made = await layeredCampaign({}, 0);
  await made.load('qrels', qrelsOf({ ...layer(1, 'AAAC'), ...layer(2, 'ACCC'), ...layer(3, 'AAAA') }));
  await made.pool(8);
  const strategies = (request) => made.analyse(simulate, { budget: [6, 16], ...request }).tasks[0].strategies;
  expect(strategies({}).map(({ strategy }) => strategy)).toEqual(['depth', 'mtf', 'maxmean']);
  expect(strategies(RULE).at(-1)).toMatchObject({
    strategy: 'yield',
    points: [{ judgments: 6 }, { judgments: 8, relevant: 4 }],
  });
});

test('the server deepens what it finds on starting, and goes on while an import holds the lock', async () => {
  const made = await layeredCampaign();
  made.primary.grade(layer(1, 'AAAA'));
  const { address } = await made.serve();
  const reaches = (depth) => vi.waitUntil(() => made.standing().depth === depth, 30_000);
  const send = (grades) =>
    call(address, made.primary.token, 'POST /api/judgments', {
      person: made.primary.name,
      entries: Object.entries(grades).map(([work, grade]) => ({
        key: randomUUID(),
        kind: 'grade',
        topic: '1',
        work,
        grade,
      })),
    });
  await reaches(4);
  const turn = await takeTurn(made.campaign);
  await send(layer(2, 'AAAA'));
  await reaches(6);
  await send(layer(3, 'AAAA'));
  expect((await call(address, made.primary.token, 'GET /api/worklist', { topic: '1' })).works).toHaveLength(16);
  turn.close();
});
