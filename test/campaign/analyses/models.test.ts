import { parseHTML } from 'linkedom';
import { beforeAll, expect, test } from 'vitest';
import { drawChart } from '../../../schema/view/chart.ts';
import { agreement } from '../../../server/campaign/analyses/agreement.ts';
import { leaderboard } from '../../../server/campaign/analyses/scores.ts';
import { study } from '../../../server/campaign/analyses/study.ts';
import { exportQrels } from '../../../server/campaign/exports/qrels.ts';
import { renderTable } from '../../../server/present/render-table.ts';
import { agreementView } from '../../../server/present/views/agreement.ts';
import { CONTRIBUTION_TABLES } from '../../../server/present/views/contributions.ts';
import { newCampaign, runText } from '../../support/campaigns.ts';
import { appFor } from '../../support/http.ts';
import { refusalOf, worded } from '../../support/refusals.ts';
import { linesOf } from '../../support/workspace.ts';

const MODEL = 'my_model';
const RUNS = [runText('one', { 1: 'a b' }), runText('two', { 1: 'c a' })];
const QRELS = '1 0 a 3\n1 0 b 0\n1 0 c 2\n';
const LABELS = '1 0 a 0\n1 0 b 3\n1 0 c 0\n1 0 x 2\n1 0 y 0\n';

/** The model differs from people on every pooled work. The run "late" is not pooled, and nobody has graded its z. */
async function withHoles() {
  const made = newCampaign();
  await made.load('runs', RUNS);
  await made.pool(2);
  await made.load('runs', runText('late', { 1: 'x y b z' }));
  await made.load('qrels', QRELS);
  await made.load('qrels', LABELS, { assessor: MODEL, model: true });
  return made;
}

let made;
beforeAll(async () => {
  made = await withHoles();
});

const byRun = ({ tasks: [{ runs }] }, pick) => Object.fromEntries(runs.map((run) => [run.run, pick(run)]));

test("holes take the model's labels, people's grades stand, and each run's shares are told", async () => {
  const request = { measure: ['P@4'] };
  const precision = (scores) => byRun(scores, (run) => run.scores['P@4']);
  const [plain, filled] = [request, { ...request, fillWith: MODEL }].map((each) => made.analyse(leaderboard, each));
  expect(precision(plain)).toEqual({ one: 0.25, two: 0.5, late: 0 });
  expect(JSON.stringify(plain)).not.toMatch(/filled|topTen/);
  expect(precision(filled)).toEqual({ one: 0.25, two: 0.5, late: 0.25 });
  expect(byRun(filled, ({ topTen }) => topTen)).toMatchObject({
    one: { byModel: 0 },
    late: { byModel: 0.2, ungraded: 0.1 },
  });
  expect(worded(filled.warnings)).toEqual([expect.stringMatching(/top ten of late,.*label --depth 10/)]);
  expect(await refusalOf(() => made.analyse(leaderboard, { fillWith: 'other' }))).toContain('no model "other"');
});

test('a judgment that a variant drops is a hole there', () => {
  const request = { measure: 'P@4', variant: ['F-run=one', 'F-run=two'], fillWith: MODEL };
  expect(made.analyse(study, request).tasks[0].variants).toMatchObject([
    { relevant: 3, scores: { one: 0.25, two: 0.5, late: 0.25 }, topTen: { one: { byModel: 0 } } },
    {
      relevant: 4,
      scores: { one: 0.5, two: 0.5, late: 0.5 },
      topTen: { one: { byModel: 0.1 }, late: { byModel: 0.3 } },
    },
    { relevant: 2, scores: { one: 0.25, two: 0.25, late: 0.25 }, topTen: { two: { byModel: 0.1 } } },
  ]);
});

test('a study warns where the model has no labels for what a variant drops', async () => {
  const { load, pool, analyse } = newCampaign();
  await load('runs', RUNS);
  await pool(2);
  await load('qrels', QRELS);
  await load('qrels', '1 0 c 1\n', { assessor: MODEL, model: true });
  expect(worded(analyse(study, { leaveOut: ['run'], fillWith: MODEL }).warnings)).toEqual([
    expect.stringContaining('top ten of one, and'),
  ]);
});

test('a label holds for its whole work, and a topic that only the model graded is scored with a warning', async () => {
  const { load, analyse } = await withHoles();
  await load('pairs', 'ja\ten\nz\tx\n');
  await load('runs', runText('late', { 1: 'x y b z', 2: 'a' }), { replace: true });
  await load('qrels', '2 0 a 3\n', { assessor: MODEL, model: true });
  expect(analyse(leaderboard).tasks[0].topics).toBe(1);
  const filled = analyse(leaderboard, { measure: ['P@4'], perTopic: true, fillWith: MODEL });
  expect(byRun(filled, ({ perTopic }) => perTopic['P@4']).late).toEqual({ 1: 0.5, 2: 0.25 });
  expect(filled.warnings).toEqual(['1 topic without any final judgment, and scored by the model alone (2).']);
});

test('on a sampled pool, labels fill plain measures and never enter an estimate', async () => {
  const { load, pool, analyse, person, assign } = newCampaign();
  await load('runs', runText('one', { 1: 'a b c d' }));
  await pool(4, { sample: '4:0.5' });
  const assessor = person('first');
  assign(assessor);
  assessor.grade(Object.fromEntries(assessor.works().map(({ work }, index) => [work, index === 0 ? 'S' : 'C'])));
  const estimated = analyse(leaderboard);
  await load('qrels', '1 0 a 3\n1 0 b 3\n1 0 c 3\n1 0 d 3\n', { assessor: MODEL, model: true });
  expect(analyse(leaderboard)).toEqual(estimated);
  expect(assessor.works()).toHaveLength(2);
  expect(await refusalOf(() => analyse(leaderboard, { measure: ['xinfAP'], fillWith: MODEL }))).toMatch(
    /^xinfAP estimates.*--measure AP/,
  );
  expect(analyse(leaderboard, { measure: ['P@4'], fillWith: MODEL })).toMatchObject({
    tasks: [{ runs: [{ scores: { 'P@4': 0.75 }, topTen: { byModel: 0.2 } }] }],
    warnings: [],
  });
});

test('every table and chart that rests on labels names the model, in every format', async () => {
  const { call } = await appFor(made);
  const reader = made.person('reader', 'researcher');
  const { document } = parseHTML('<html></html>');
  for (const [route, input] of [
    ['GET /api/scores', { perTopic: true }],
    ['GET /api/study', { leaveOut: 'run', variant: 'P@1' }],
  ]) {
    const { tables, charts, reading } = (await call(reader, route, { ...input, fillWith: MODEL })).json().view;
    const filled = tables.filter(({ id }) => !CONTRIBUTION_TABLES.includes(id));
    expect(Math.min(filled.length, charts.length)).toBeGreaterThan(1);
    expect(reading[0]).toContain(MODEL);
    for (const chart of charts) expect(drawChart(chart, { document }).textContent).toContain(MODEL);
    for (const table of filled) {
      for (const format of ['text', 'markdown', 'latex'])
        expect(renderTable(table, format)).toMatch(/model my\\?_model/);
      const [header, ...rows] = linesOf((await call(reader, 'POST /api/tables', { table, format: 'csv' })).body);
      expect(header).toMatch(/,Filled with model$/);
      expect(rows.filter((row) => !row.endsWith(`,${MODEL}`))).toEqual([]);
    }
  }
  expect(linesOf(await made.run`scores --measure P@4 --format tsv --fill-with ${MODEL}`).at(-1)).toMatch(/\tmy_model$/);
  expect(exportQrels(made.campaign, { variant: `F:model=${MODEL}` }).warnings).toEqual([
    expect.stringContaining('not judgments'),
  ]);
});

test('a study of files takes its labels from a file', async () => {
  const runs = RUNS.map((text, index) => made.write(`runs/${index}`, text));
  const [qrels, labels] = [made.write('qrels', QRELS), made.write('labels.txt', LABELS)];
  const csv =
    await made.run`study --qrels ${qrels} --runs ${runs} --depth 2 --variant F-run=one --measure P@4 --format csv --fill-with ${labels}`;
  expect(csv).toMatch(/^default,F-run=one,4,.*,one,0\.5000,1,0\.1000,0\.0000,labels\.txt$/m);
});

test('a model is compared with people on the works that both graded, and thin evidence is called so', () => {
  const agreed = made.analyse(agreement, { measure: 'P@4' });
  expect(agreed.modelTrust).toMatchObject([
    {
      model: MODEL,
      tau: expect.closeTo(-Math.sqrt(2 / 3)),
      flattery: expect.closeTo(-1 / 12),
      relevant: 2,
      relevantByModel: 1,
      runs: [
        { run: 'two', score: 0.5, scoreByModel: 0, rankByModel: 3 },
        { run: 'one', score: 0.25, scoreByModel: 0.25 },
        { run: 'late', score: 0, scoreByModel: 0.25 },
      ],
    },
  ]);
  expect(agreementView(agreed).reading.join(' ')).toMatch(
    /too thin to trust it here: only 1 topic.*winner, two, 3rd. It lowers/,
  );
});
