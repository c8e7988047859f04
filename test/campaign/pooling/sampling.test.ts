import { describe, expect, test } from 'vitest';
import { inWords } from '../../../schema/problems/message.ts';
import { compareRuns } from '../../../server/campaign/analyses/compare.ts';
import { leaderboard } from '../../../server/campaign/analyses/scores.ts';
import { simulate } from '../../../server/campaign/analyses/simulate.ts';
import { study } from '../../../server/campaign/analyses/study.ts';
import { exportQrels } from '../../../server/campaign/exports/qrels.ts';
import { exportPool } from '../../../server/campaign/exports/records.ts';
import { buildRelease } from '../../../server/campaign/exports/release.ts';
import { undo } from '../../../server/campaign/history/undo.ts';
import { previewPool } from '../../../server/campaign/pooling/pool.ts';
import { currentPool } from '../../../server/campaign/pooling/pool-report.ts';
import { changeSettings } from '../../../server/campaign/setup/settings.ts';
import { WORDING } from '../../../server/cli/wording.ts';
import { TextSource } from '../../../server/formats/decoding/text-source.ts';
import { recognise } from '../../../server/formats/recognise.ts';
import { releaseReadme } from '../../../server/present/release-readme.ts';
import { campaignReport } from '../../../server/present/report/report.ts';
import { newCampaign, numbered, runText } from '../../support/campaigns.ts';
import { qrelsOf } from '../../support/layers.ts';
import { refusalOf } from '../../support/refusals.ts';
import { linesOf } from '../../support/workspace.ts';

const [A, B] = [numbered(12, 'a'), numbered(12, 'b')];
const SAMPLE = '2:1,12:0.25';
const truthOf = (work) => 'ACBCC'[(Number(work.slice(1)) + (work[0] === 'a' ? 4 : 0)) % 5];
const truthFor = (works) => Object.fromEntries(works.map((work) => [work, truthOf(work)]));
const said = (warnings) => warnings.map((warning) => inWords(warning)).join('\n');

/** Four works in the first stratum, and five of twenty in the second. */
async function sampledCampaign() {
  const made = newCampaign();
  changeSettings(made.campaign, { seed: 1 });
  await made.load('runs', [runText('a', { 1: A }), runText('b', { 1: B })]);
  const report = await made.pool(12, { sample: SAMPLE });
  const judge = made.person('judge');
  made.assign(judge);
  const places = () => {
    let text = '';
    exportPool(made.campaign, (part) => {
      text += part;
    });
    return linesOf(text).map((line) => line.split('\t'));
  };
  const drawn = () => places().flatMap((cells) => (cells[5] === 'yes' ? cells[1] : []));
  const undrawn = () => places().flatMap((cells) => (cells[5] === 'no' ? cells[1] : []));
  const estimates = () =>
    made.analyse(leaderboard, { measure: ['xinfAP', 'infNDCG'] }).tasks[0].runs.map(({ run, scores }) => [run, scores]);
  return { ...made, report, judge, places, drawn, undrawn, estimates };
}

test('only the sample is queued and counted in the hours', async () => {
  const made = await sampledCampaign();
  expect(made.report).toMatchObject({ works: 24, unjudged: 9, hours: 0.3, topics: [{ size: 24, sampled: 9 }] });
  expect(made.places()[0].slice(4)).toEqual(['stratum', 'sampled']);
  expect(
    made.judge
      .works()
      .map(({ work }) => work)
      .sort(),
  ).toEqual(made.drawn());
  expect(made.drawn()).toEqual(expect.arrayContaining(['a001', 'a002', 'b001', 'b002']));
  made.judge.grade(truthFor(made.drawn()));
  expect(made.status()).toMatchObject({ pooled: 24, judgments: 9, unjudged: 0 });
});

test('a higher rate keeps the sample, a lower one keeps part of it, and another seed draws another', async () => {
  const made = await sampledCampaign();
  const first = made.drawn();
  made.judge.grade(truthFor(first));
  expect(await made.pool(12, { sample: '2:1,12:0.5' })).toMatchObject({ unjudged: 5 });
  expect(made.drawn()).toEqual(expect.arrayContaining(first));
  expect(await made.pool(12, { sample: '2:1,12:0.01' })).toMatchObject({ unjudged: 0, sample: { gradedOutside: 4 } });
  expect(made.qrels({ format: 'sampled' }).filter((line) => !line.endsWith('-1'))).toHaveLength(5);
  await made.pool(12, { sample: SAMPLE });
  changeSettings(made.campaign, { seed: 2 });
  expect(made.drawn()).toEqual(first);
  await made.pool(12, { sample: SAMPLE });
  expect(made.drawn()).not.toEqual(first);
});

test('pooling again warns of a forgotten sample or another seed, and the command that is advised keeps the sample', async () => {
  const made = await sampledCampaign();
  const warned = (settings) =>
    previewPool(made.campaign, { depth: 12, ...settings })
      .warnings.map(WORDING.message)
      .join();
  expect(warned({})).toMatch(/queue every work.*--sample 2:1,12:0.25/);
  expect(warned({ sample: '2:1,12:0.5' })).not.toMatch(/every work|afresh/);
  const late = await made.attempt`import runs ${made.write('late.txt', runText('late', { 1: B }))}`;
  const command = `poolbench pool --depth 12 --sample ${SAMPLE}`;
  expect(late.stderr).toContain(command);
  expect((await made.json`status`).steps).toContainEqual(expect.objectContaining({ command, done: false }));
  changeSettings(made.campaign, { seed: 2 });
  expect(warned({ sample: SAMPLE })).toMatch(/drawn afresh.*back to 1 /);
});

test.each(['by a share of 1', 'after its sampled qrels were imported'])(
  'a pool judged whole %s is not called biased',
  async (how) => {
    let made = await sampledCampaign();
    made.judge.grade(truthFor(made.drawn()));
    if (how === 'by a share of 1') await made.pool(12, { sample: '2:1,12:1' });
    else {
      const { text } = exportQrels(made.campaign, { format: 'sampled' });
      const last = made.undrawn().at(-1);
      made = newCampaign();
      await made.load('runs', [runText('a', { 1: A }), runText('b', { 1: B })]);
      await made.load('qrels', text);
      await made.pool(12);
      await made.load('qrels', qrelsOf(truthFor([...A, ...B].filter((work) => work !== last))));
      expect(made.analyse(leaderboard).measures).toEqual(['xinfAP']);
    }
    await made.load('qrels', qrelsOf(truthFor([...A, ...B])));
    expect(made.analyse(leaderboard)).toMatchObject({ measures: ['AP'], warnings: [] });
    expect(made.analyse(study).unfound).toEqual(expect.any(Number));
    expect(exportQrels(made.campaign, {}).warnings).toEqual([]);
    const { files } = buildRelease(made.campaign, (contents) => releaseReadme(contents, WORDING));
    expect(files.get('README.md')).not.toMatch(/biased/);
  },
);

test('a share is rounded up, but not for the error of a float', async () => {
  const made = newCampaign();
  await made.load('runs', runText('a', { 1: numbered(100) }));
  const sampled = (sample) => previewPool(made.campaign, { depth: 100, sample }).topics[0].sampled;
  expect(['100:0.07', '100:0.071', '100:.001'].map(sampled)).toEqual([7, 8, 1]);
  for (const [sample, fault] of [
    ['10:1,50:0.2', /ends at rank 50, but the depth is 100/],
    ['100:20', /at most 1/],
    ['100:0', /above 0/],
    ['100:0.2,10:1', /must rise/],
    ['0.2', /not a rank and a share/],
  ])
    expect(() => sampled(sample)).toThrow(fault);
  expect(() => previewPool(made.campaign, { depth: 100, sample: '100:1', minDepth: 5, minYield: 0.1 })).toThrow(
    /not both/,
  );
});

test('finds and grades outside the sample enter the qrels, but no estimate under any variant', async () => {
  const made = await sampledCampaign();
  made.judge.grade(truthFor(made.drawn()));
  const scoresByVariant = () => made.analyse(study).tasks[0].variants.map(({ variant, scores }) => [variant, scores]);
  const before = [made.estimates(), scoresByVariant(), made.qrels({ format: 'sampled' })];
  const [found, imported] = [made.undrawn()[0], made.undrawn().at(-1)];
  made.judge.send({ work: found, grade: 'S', query: 'more' });
  await made.load('candidates', `1\t${made.drawn().at(-1)}\n1\toutside\n`, { source: 'preliminary' });
  await made.load('qrels', qrelsOf({ [imported]: 'S', outside: 'S' }));
  expect([made.estimates(), scoresByVariant(), made.qrels({ format: 'sampled' })]).toEqual(before);
  expect(made.qrels()).toEqual(expect.arrayContaining([found, imported, 'outside'].map((id) => `1 0 ${id} 3`)));
});

test('a work that is left out or not yet judged counts as not drawn, with a warning', async () => {
  const made = await sampledCampaign();
  const [unjudgeable, waiting, ...rest] = made.drawn().toReversed();
  made.judge.grade(truthFor(rest));
  made.judge.send({ work: unjudgeable, cannotJudge: true });
  expect(said(made.analyse(leaderboard).warnings)).toMatch(/^2 sampled works without a final judgment/);
  expect(() => made.qrels({ format: 'sampled' })).toThrow(/not complete/);
  expect(made.qrels({ format: 'sampled', partial: true })).toEqual(
    expect.arrayContaining([unjudgeable, waiting].map((id) => expect.stringMatching(`^1 0 ${id} . -1$`))),
  );
});

test('a work is drawn with all its documents; pairs that come later change no estimate until the next pool', async () => {
  const made = await sampledCampaign();
  made.judge.grade(truthFor(made.drawn()));
  const before = made.estimates();
  await made.load('pairs', `ja\ten\na001\t${made.undrawn().at(-1)}\n${made.undrawn()[0]}\tx\na002\ty\n`);
  expect(made.estimates()).toEqual(before);
  await made.pool(12, { sample: SAMPLE });
  const lines = made.qrels({ format: 'sampled', partial: true });
  expect(lines).toHaveLength(26);
  expect(lines).toEqual(expect.arrayContaining(['1 0 a002 1 0', '1 0 y 1 0']));
});

test('pairs that come later change neither the strata in the report nor the places in the export', async () => {
  const made = await sampledCampaign();
  const places = () =>
    made
      .places()
      .map(([, document, , , ...place]) => `${document} ${place}`)
      .sort();
  const [before, [first, second]] = [places(), made.undrawn()];
  await made.load('pairs', `ja\ten\na001\t${first}\nb001\tb002\n${second}\tx\n`);
  expect(places()).toEqual([...before, 'x ,']);
  expect(currentPool(made.campaign).sample.strata).toEqual(made.report.sample.strata);
  const { sample } = await made.pool(12, { sample: SAMPLE });
  await made.load('pairs', 'ja\ten\nx\ty\n', { replace: true });
  expect(sample.strata).toMatchObject([{ works: 3 }, { works: 19 }]);
  expect(currentPool(made.campaign).sample.strata).toEqual(sample.strata);
});

test('a pool that deepens in place of a sampled one says that the sample goes', async () => {
  const { campaign } = await sampledCampaign();
  expect(said(previewPool(campaign, { depth: 12, minDepth: 2, minYield: 0.3 }).warnings)).toMatch(
    'The pool was sampled',
  );
});

test('a late run moves works between strata only when the pool is built again', async () => {
  const made = await sampledCampaign();
  made.judge.grade(truthFor(made.drawn()));
  const [before, promoted] = [made.qrels({ format: 'sampled' }), made.undrawn().slice(0, 2)];
  await made.load('runs', runText('late', { 1: promoted }));
  expect(made.qrels({ format: 'sampled' })).toEqual(before);
  const { sample, unjudged } = await made.pool(12, { sample: SAMPLE });
  expect(sample.strata).toMatchObject([
    { works: 6, sampled: 6 },
    { works: 18, sampled: 5 },
  ]);
  expect(unjudged).toBe(2);
});

test('xinfAP is the default everywhere, other measures carry a warning, and nothing unfound is estimated', async () => {
  const made = await sampledCampaign();
  made.judge.grade(truthFor(made.drawn()));
  expect(made.analyse(leaderboard)).toMatchObject({ measures: ['xinfAP'], warnings: [] });
  expect(made.analyse(compareRuns, { all: true })).toMatchObject({ measure: 'xinfAP', warnings: [] });
  expect(made.analyse(study)).toMatchObject({
    measure: 'xinfAP',
    unfound: null,
    reading: [expect.stringMatching(/sampled/)],
  });
  expect(said(made.analyse(leaderboard, { measure: ['infNDCG', 'P@10'] }).warnings)).toMatch(/which P@10 cannot/);
  expect(said(made.analyse(simulate).warnings)).toMatch(/^A replay needs a pool that was judged whole[^\n]*$/);
  expect(said(exportQrels(made.campaign, {}).warnings)).toMatch(/do not say which/);
  expect(() => made.analyse(leaderboard, { measure: ['condensed-xinfAP'] })).toThrow(/no binary or condensed/);
  const report = campaignReport(made.campaign, WORDING, {});
  expect(report).toMatch(/25% of ranks 3 to 12 \(5 of 20 works\).*mean xinfAP/s);
  expect(report).not.toMatch(/MAP/);
});

test("a model's labels complete the pool, and are then scored by AP", async () => {
  const made = await sampledCampaign();
  made.judge.grade(truthFor(made.drawn()));
  await made.load('qrels', qrelsOf(truthFor([...A, ...B])), { assessor: 'm', model: true });
  const scoresOf = (request) => made.analyse(leaderboard, request).tasks[0].runs.map(({ scores }) => scores);
  const filled = scoresOf({ fillWith: 'm' });
  await made.load('qrels', qrelsOf(truthFor([...A, ...B])));
  expect(filled).toEqual(scoresOf({ measure: ['AP'] }));
});

test('on a pool that is judged whole, the estimates are AP and nDCG', async () => {
  const made = await sampledCampaign();
  await made.load('qrels', qrelsOf(truthFor([...A, ...B])));
  await made.pool(12);
  const { tasks, warnings } = made.analyse(leaderboard, { measure: ['AP', 'xinfAP', 'nDCG', 'infNDCG'] });
  expect(warnings).toEqual([]);
  for (const { scores } of tasks[0].runs) {
    expect(scores.xinfAP).toBeCloseTo(scores.AP, 4);
    expect(scores.infNDCG).toBeCloseTo(scores.nDCG, 12);
  }
});

test("a release loads into a new campaign with the same estimates, and eval agrees on a variant's qrels", async () => {
  const made = await sampledCampaign();
  made.judge.grade(truthFor([...made.drawn(), made.undrawn()[0]]));
  const { files } = buildRelease(made.campaign, (contents) => releaseReadme(contents, WORDING));
  expect(files.get('README.md')).toMatch(/Only a sample.*import qrels qrels\/all.sampled.txt/s);
  const copy = newCampaign();
  for (const name of ['graded', 'sampled']) await copy.load('qrels', files.get(`qrels/all.${name}.txt`));
  await copy.load('runs', [runText('a', { 1: A }), runText('b', { 1: B })]);
  const measure = ['xinfAP', 'infNDCG'];
  expect(copy.analyse(leaderboard, { measure }).tasks).toEqual(made.analyse(leaderboard, { measure }).tasks);
  expect(copy.qrels({ format: 'sampled' })).toEqual(made.qrels({ format: 'sampled' }));

  const qrels = made.write('without-b.txt', exportQrels(made.campaign, { format: 'sampled', variant: 'F-run=b' }).text);
  const { scores } = made.analyse(study, { variant: ['F-run=b'] }).tasks[0].variants[1];
  expect(linesOf(String(made.read('without-b.txt')))).toHaveLength(12);
  expect(await made.run`eval -m xinfAP ${qrels} ${made.write('a.txt', runText('a', { 1: A }))}`).toContain(
    scores.a.toFixed(4),
  );
});

describe('five-column qrels', () => {
  const QRELS = '1 0 a 1 2\n1 0 b 1 0\n1 0 c 2 -1\n1 0 d 2 1\n1 0 e 2 -1\n1 0 f 2 0\n';

  test('eval estimates by default, and warns of other measures, which ignore the strata', async () => {
    const { write, attempt } = newCampaign();
    const [qrels, run] = [write('q.txt', QRELS), write('r.txt', runText('r', { 1: 'a c x d' }))];
    // R is 1 + 2. At d, one relevant stands above it, and one unjudged of its own stratum that counts a third.
    const xinfAP = (1 + (2 * (1 + 1 + 1 / 3)) / 4) / 3;
    const infNDCG = (2 + 2 / Math.log2(5)) / (2 + 1 / Math.log2(3) + 1 / 2);
    const estimated = await attempt`eval ${qrels} ${run}`;
    expect(estimated.stdout).toMatch(
      new RegExp(`xinfAP\\s+all\\t${xinfAP.toFixed(4)}\\ninfNDCG\\s+all\\t${infNDCG.toFixed(4)}`),
    );
    expect(estimated.stderr).toBe('');
    const plain = await attempt`eval -m map ${qrels} ${run}`;
    expect([plain.stdout, plain.stderr]).toEqual([
      expect.stringContaining('0.7500'),
      expect.stringMatching(/which map cannot/),
    ]);
    expect((await attempt`eval -J -m xinfAP ${qrels} ${run}`).stderr).toMatch(/need the unjudged/);
  });

  test("a gain that starts beyond the cut still adds a term to infNDCG's ideal", async () => {
    const { write, run } = newCampaign();
    const output =
      await run`eval -M 1 -m infNDCG ${write('q.txt', QRELS)} ${write('r.txt', runText('r', { 1: 'a d' }))}`;
    expect(output).toContain((2 / (2 + 1 / Math.log2(3))).toFixed(4));
  });

  test('are told from a run when they are dropped on Import', async () => {
    const { file } = newCampaign();
    const kindOf = (text) => TextSource.read(file(text), {}, async (source) => recognise(source));
    expect([await kindOf(QRELS), await kindOf('1 0 a 1 9\n1 0 b 2 8\n')]).toEqual(['qrels', 'runs']);
  });

  test('come with names too, are imported once, and go with their import', async () => {
    const made = newCampaign();
    await made.load(
      'qrels',
      `grade,stratum,doc,topic\n${linesOf(QRELS)
        .map((line) => line.split(' ').toReversed().toSpliced(3, 1))
        .join('\n')}\n`,
    );
    expect(made.qrels({ format: 'sampled' })).toEqual(linesOf(QRELS));
    expect(await made.load('qrels', QRELS)).toMatchObject({ added: 0, unchanged: 4, warnings: [] });
    const moved = QRELS.replace('e 2', 'e 3');
    await expect(made.load('qrels', moved)).rejects.toThrow(/line 5.*in stratum 2, not 3/);
    await made.load('qrels', moved, { replace: true });
    expect(made.qrels({ format: 'sampled' })).toEqual(linesOf(moved));
    await undo(made.campaign);
    expect(made.qrels({ format: 'sampled' })).toEqual(linesOf(QRELS));
  });

  test('may have an empty grade for -1', async () => {
    const made = newCampaign();
    const rows = QRELS.replace(/^1 0/gm, '1').replaceAll(' ', ',').replace('-1', '').replace('-1', 'NaN');
    await made.load('qrels', `topic,doc,stratum,grade\n${rows}1,g,,\n`);
    expect(made.qrels({ format: 'sampled' })).toEqual(linesOf(QRELS));
  });

  test.each([
    ['a run without its tag', '1 Q0 a 1 9\n1 Q0 b 2 8\n1 Q0 c 3 7\n', /looks like a run/],
    ['grades followed by seconds', '1 0 a 1 30\n1 0 b 1 12\n1 0 c 2 45\n', /fourth looks like grades/],
    ['grades followed by a flag', '1 0 a 0 1\n1 0 b 0 0\n1 0 c 2 1\n', /fourth looks like grades/],
    ['rows with a further column', QRELS.replaceAll('\n', ' x\n'), /topic=1,document=3,stratum=4,grade=5/],
    ['rows without the 0', QRELS.replace(/^1 0/gm, '1'), /topic=1,document=2,stratum=3,grade=4/],
    ['a sheet that nobody has filled in', 'topic,doc,stratum,grade\n1,a,1,\n1,b,2,\n', /none of its rows has a grade/],
    ['a document in two strata', `${QRELS}1 0 c 1 -1\n`, /line 7.*one stratum/],
  ])('are not guessed from %s', async (_, text, refusal) => {
    expect(await refusalOf(newCampaign().load('qrels', text))).toMatch(refusal);
  });
});
