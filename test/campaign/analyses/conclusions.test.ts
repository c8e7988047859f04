import { expect, test } from 'vitest';
import { compareRuns } from '../../../server/campaign/analyses/compare.ts';
import { leaderboard } from '../../../server/campaign/analyses/scores.ts';
import { study } from '../../../server/campaign/analyses/study.ts';
import { campaignProgress } from '../../../server/campaign/monitoring/progress.ts';
import { WORDING } from '../../../server/cli/wording.ts';
import { renderTable } from '../../../server/present/render-table.ts';
import { campaignReport } from '../../../server/present/report/report.ts';
import { resultsView } from '../../../server/present/report/results-section.ts';
import { scoresView } from '../../../server/present/views/scores.ts';
import { studyView } from '../../../server/present/views/study.ts';
import { newCampaign, numbered, runText } from '../../support/campaigns.ts';

/** Each run is a function from the topic's number to its documents. Those whose IDs start with r are relevant. */
async function campaignOf(runs, topics = 30, depth = 40) {
  const made = newCampaign();
  const ids = Array.from({ length: topics }, (_, index) => index + 1);
  const rankings = Object.values(runs).map((rank) => Object.fromEntries(ids.map((topic) => [topic, rank(topic)])));
  await made.load(
    'runs',
    Object.keys(runs).map((name, run) => runText(name, rankings[run])),
  );
  const judged = (topic) => [...new Set(rankings.flatMap((ranking) => ranking[topic]))];
  await made.load(
    'qrels',
    ids.flatMap((topic) => judged(topic).map((id) => `${topic} 0 ${id} ${id[0] === 'r' ? 2 : 0}\n`)).join(''),
  );
  await made.pool(depth);
  return made;
}

/** Twelve groups find the same document, each a little later than the last. */
const FIELD = Object.fromEntries(
  numbered(12, 'G').map((group, index) => [
    `${group}-E-E-T-01`,
    (topic) => [...numbered(index + 1 + (topic % 2), 'n'), 'r'],
  ]),
);
const NOVEL = { 'NEW-E-E-D-01': (topic) => ['r1', ...numbered(topic % 3, 'n'), 'r2'] };
const readingOf = (made, request = { leaveOut: ['group'] }) => made.analyse(study, request).tasks[0].reading;

test('the reading leads with the winner, the top ten and the significant differences', async () => {
  const made = await campaignOf({ ...FIELD, ...NOVEL });
  const [task] = made.analyse(study, { leaveOut: ['group'] }).tasks;
  expect(task.variants.at(-1).conclusions).toEqual({
    winners: ['G001-E-E-T-01'],
    leftTopTen: ['NEW-E-E-D-01'],
    enteredTopTen: ['G010-E-E-T-01'],
    significant: 78,
    vanished: 0,
    reversed: 12,
  });
  expect(task.reading.slice(0, 3)).toEqual([
    'The winner changes. Without NEW in the pool (F−NEW), NEW-E-E-D-01 falls from 1st to 13th, and first place goes to G001-E-E-T-01 (2nd under F).',
    expect.stringMatching(/loses 1 run: NEW-E-E-D-01 \(1st to 13th\). It gains G010-E-E-T-01 \(11th to 10th\)/),
    expect.stringMatching('78 significant differences.*none vanishes and 12 reverse'),
  ]);
  expect(task.reading.join()).not.toMatch('fair');
});

test('a collection is called fair only on enough evidence', async () => {
  const ample = await campaignOf(FIELD);
  expect(readingOf(ample)).toContain('On this evidence, the collection is fair to unpooled systems like these.');
  const thin = [
    [readingOf(await campaignOf(FIELD, 4)), 'only 4 topics'],
    [readingOf(ample, { leaveOut: ['run'] }), '0 of 12 pooled groups left out'],
    [readingOf(ample, { leaveOut: ['group'], group: ['G001', 'G002'] }), 'only 2 runs'],
    [readingOf(await campaignOf(FIELD, 30, 1)), '100.0% of the relevant works from outside this pool'],
  ];
  for (const [reading, gap] of thin) {
    expect(reading.join('\n')).toMatch(new RegExp(`too thin.*${gap}`));
    expect(reading.join()).not.toMatch('fair');
  }
});

test('over a third relevant marks a topic as incomplete, counting works once', async () => {
  const made = newCampaign();
  await made.load('pairs', 'ja,en\nj1,e1\nj2,e2\nj3,e3\n');
  await made.load('runs', runText('r', { 2: 'j1 j2', 3: 'j1 j2 j3', 10: 'j1' }));
  await made.load('qrels', '2 j1 1\n2 j2 0\n2 e2 0\n3 j1 1\n3 j2 0\n3 e3 0\n10 j1 1\n');
  await made.pool(5);
  const [task] = made.analyse(study).tasks;
  const reasons = ['1 of 1 judged works relevant (over a third)', '1 of 2 judged works relevant (over a third)'];
  expect(task.incompleteTopics).toEqual([
    { topic: '10', reason: reasons[0] },
    { topic: '2', reason: reasons[1] },
  ]);
  expect(task.reading.at(-1)).toMatch(/: 2, 10\.$/);
  expect(campaignProgress(made.campaign).topics.map(({ searchAdvice }) => searchAdvice)).toEqual([...reasons, null]);
});

test('a work that was imported again, or changed and changed back, is judged once', async () => {
  const made = newCampaign();
  await made.load('runs', runText('r', { 1: 'a b' }));
  for (const grade of [0, 0, 1, 0]) await made.load('qrels', `1 a 1\n1 b ${grade}\n`, { replace: true });
  await made.pool(5);
  expect(made.analyse(study).tasks[0].incompleteTopics[0].reason).toMatch('1 of 2 judged');
});

test('unfound needs a pool that is deep enough and fully judged', async () => {
  const made = await campaignOf({ r: () => numbered(5, 'r') }, 3, 5);
  // Three relevant works at every rank: the curve is flat.
  expect(made.analyse(study).unfound).toBeCloseTo(15, 9);
  await made.pool(4);
  expect(made.analyse(study)).toMatchObject({ unfound: null, reading: [expect.stringMatching('depth is below 5')] });
  await made.load('runs', runText('late', { 1: 'x' }));
  await made.pool(5);
  expect(made.analyse(study)).toMatchObject({ unfound: null, reading: [expect.stringMatching('1 work without')] });
});

const TWO_GROUPS = {
  'A-E-E-T-01': () => ['n', 'r'],
  'A-E-E-DN-02': (topic) => (topic % 5 ? ['r'] : ['n', 'r']),
  'B-E-E-T-01': (topic) => (topic % 4 ? ['r'] : ['n', 'r']),
};

test.each([
  [{ group: ['A'] }, 'A-E-E-DN-02 A-E-E-T-01'],
  [{ fields: ['nd'] }, 'A-E-E-DN-02'],
  [{ bestOfGroup: true }, 'A-E-E-DN-02 B-E-E-T-01'],
  [{ bestOfGroup: true, fields: ['T'] }, 'A-E-E-T-01 B-E-E-T-01'],
])('the filter %j keeps %s everywhere', async (filter, kept) => {
  const made = await campaignOf(TWO_GROUPS);
  const names = ({ tasks }) =>
    tasks[0].runs
      .map(({ run }) => run)
      .sort()
      .join(' ');
  expect([names(made.analyse(leaderboard, filter)), names(made.analyse(study, filter))]).toEqual([kept, kept]);
  if (kept.includes(' '))
    expect(made.analyse(compareRuns, { ...filter, trials: 10 }).pairs.map(({ runs }) => runs.join(' '))).toEqual([
      kept,
    ]);
});

test('a filter or measure that is a slip is refused, in the report too', async () => {
  const made = await campaignOf(TWO_GROUPS, 2);
  expect(() => made.analyse(leaderboard, { group: ['C'] })).toThrow('No run has the group C. The campaign has A, B.');
  expect(() => made.analyse(study, { group: ['B'], fields: ['DN'] })).toThrow('at once');
  expect(() => made.analyse(compareRuns, { run: ['A-E-E-T-01', 'A-E-E-DN-02'], group: ['B'] })).toThrow(
    'None of the named',
  );
  expect(() => made.analyse(compareRuns, {})).toThrow('at least two');
  expect(() => campaignReport(made.campaign, {}, { measure: ['P@ten'] })).toThrow('no measure');
});

test("the leaderboard marks the best and those below it, by compare's corrected p-values", async () => {
  const made = await campaignOf(TWO_GROUPS);
  const scores = made.analyse(leaderboard);
  const [first, second] = made.analyse(compareRuns, { all: true, trials: 10 }).pairs;
  expect(scores.tasks[0].runs.map(({ pAgainstBest }) => pAgainstBest.AP)).toEqual([null, second.pHolm, first.pHolm]);
  expect(first.pHolm / first.pT).toBeCloseTo(3, 9);
  // The best scores 1 on 24 topics and 0.5 on 6, so its margin is 2.045 × 0.2034 / √30.
  expect(renderTable(scoresView(scores).tables[0], 'markdown').split('\n').slice(4, 7)).toEqual([
    '| 1 | A-E-E-DN-02 | DN | **0.9000** | ±0.076 |',
    '| 2 | B-E-E-T-01 | T | 0.8833 | ±0.080 |',
    '| 3 | A-E-E-T-01 | T | 0.5000† | ±0.000 |',
  ]);
});

test('a tie for first place that breaks is no change of winner', async () => {
  const made = await campaignOf(
    { 'A-E-E-T-01': () => ['r', 'ra'], 'B-E-E-T-01': () => ['r', 'rb'], 'C-E-E-T-01': () => ['n', 'r'] },
    3,
  );
  expect(readingOf(made)[0]).toBe(
    'The tie for first place breaks. Without A in the pool (F−A), A-E-E-T-01 falls from 1st to 2nd, which leaves B-E-E-T-01 first. It also breaks under F−B.',
  );
});

test('sentences about some runs or groups claim nothing of the others', async () => {
  const made = await campaignOf({ ...FIELD, ...NOVEL }, 3);
  const filter = { group: ['G001', 'G002'] };
  const { reading } = studyView(made.analyse(study, filter), []);
  const scope = 'Only some runs are compared (runs of G001, G002). G001-E-E-T-01';
  expect(reading[0]).toMatch(`${scope} stays in first place`);
  expect(scoresView(made.analyse(leaderboard, filter)).reading[0]).toMatch(`${scope} has the highest`);
  expect(reading).toContain('Of 2 groups left out of the pool and scored, none loses any AP.');
  expect(readingOf(made, { variant: ['F-group=G001'] })).toContain(
    'Of 1 group left out of the pool and scored, none loses any AP.',
  );
});

test.each(['RBP-residual', 'binary-RBP-residual@0.8', 'judged@10'])('no run is best by %s', async (measure) => {
  const made = await campaignOf(FIELD);
  const { tables, reading } = scoresView(made.analyse(leaderboard, { measure: [measure] }));
  expect(renderTable(tables[0], 'text')).not.toMatch(/[*†]/);
  expect(reading[0]).toMatch(/how fully a run was judged, not how good it is\.$/);
});

test('binary gains count every grade at the level as 1', async () => {
  const made = newCampaign();
  await made.load('runs', runText('r', { 1: 'b s' }));
  await made.load('qrels', '1 b 1\n1 s 3\n');
  const at = (level) =>
    made.analyse(leaderboard, { level, measure: ['binary-RBP@0.5', 'binary-nDCG'] }).tasks[0].runs[0].scores;
  expect([at('relaxed'), at('rigid')]).toEqual([
    { 'binary-RBP@0.5': 0.75, 'binary-nDCG': 1 },
    { 'binary-RBP@0.5': 0.25, 'binary-nDCG': 1 / Math.log2(3) },
  ]);
});

test("the study's tables keep the positions that they had in the first release", async () => {
  const made = await campaignOf(FIELD, 3);
  const { tables } = studyView(made.analyse(study, { leaveOut: ['group'] }), [{ id: 'pool' }]);
  expect([...new Set(tables.map(({ id }) => id))]).toEqual([
    'summary',
    'scores',
    'left-out',
    'pool',
    'conclusions',
    'rankings',
  ]);
});

test('whatever ranks runs by how fully they were judged says that this is not their quality', async () => {
  const made = await campaignOf(FIELD, 3);
  const warned = (analysis, measure) => String(made.analyse(analysis, { measure, all: true }).warnings);
  for (const analysis of [study, compareRuns]) {
    expect(warned(analysis, 'RBP-residual')).toContain('says how fully a run was judged');
    expect(warned(analysis, 'RBP')).not.toContain('says how fully');
  }
});

test("every table of a filtered report's results names the filter, and judgments are not called documents", async () => {
  const made = await campaignOf({ ...FIELD, ...NOVEL }, 3);
  const request = { group: ['G001', 'NEW'] };
  const { tables } = made.analyse((snapshot) => resultsView(snapshot, WORDING, request));
  expect(tables.filter(({ title }) => !title.includes('runs of G001, NEW'))).toEqual([]);
  const report = campaignReport(made.campaign, WORDING, request);
  expect(report).not.toMatch(/all runs,|among all/);
  expect(report).toContain('runs of G001, NEW, one run a group');
  expect(report).toContain('3 topics have 47 judgments in all');
});

test('the lead is called significant or not only where it could be tested', async () => {
  const lead = async (topics) =>
    scoresView((await campaignOf(TWO_GROUPS, topics)).analyse(leaderboard, { group: ['A'] })).reading[0];
  expect(await lead(30)).toMatch(/ It is significantly better than the other run\.$/);
  expect(await lead(1)).toMatch(/ One topic is too few to test the differences\.$/);
});

test('losses come with the share of relevant works that no leave-out removes, and only under a measure of quality', async () => {
  const made = await campaignOf({ ...FIELD, ...NOVEL }, 3, 1);
  expect(readingOf(made)).toContain(
    'The losses may be understated, with 66.7% of the relevant works from outside this pool, which no leave-out removes.',
  );
  expect(readingOf(made, { leaveOut: ['group'], measure: 'judged@10' }).join()).not.toMatch(/underrated|losses|fair/);
});
