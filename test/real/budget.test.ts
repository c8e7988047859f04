import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { sampledDocuments } from '../../server/campaign/analyses/samples.ts';
import { leaderboard } from '../../server/campaign/analyses/scores.ts';
import { simulate } from '../../server/campaign/analyses/simulate.ts';
import { study } from '../../server/campaign/analyses/study.ts';
import { lottery } from '../../server/campaign/pooling/pool.ts';
import { changeSettings } from '../../server/campaign/setup/settings.ts';
import { loadTopic } from '../../server/campaign/state/topic-state.ts';
import { expandFolders, inputFile } from '../../server/formats/decoding/files.ts';
import { range, sum } from '../../server/ir/collections.ts';
import { IdList, IdTable } from '../../server/ir/id-table.ts';
import { parseMeasure } from '../../server/ir/measures/catalogue.ts';
import { drawSample, strataOf } from '../../server/ir/sampling.ts';
import { kendallTau } from '../../server/ir/statistics/correlation.ts';
import { mean } from '../../server/ir/statistics/means.ts';
import { TopicScorer } from '../../server/ir/variant-scoring.ts';
import { bestRankOf } from '../../server/ir/variants.ts';
import { readRanking, readVocabulary } from '../../server/store/runs.ts';
import { newCampaign } from '../support/campaigns.ts';
import { ABSENT, data, jsonOf, textOf } from '../support/shared-data.ts';
import { linesOf } from '../support/workspace.ts';

const file = (...path) => inputFile(data(...path));

describe.skipIf(ABSENT)('robust03 on a budget', () => {
  const made = newCampaign();
  const under = (...variant) => made.analyse(study, { variant }).tasks[0].variants.slice(1);
  let atDepth100;
  let atDepth40;
  let byDepth;
  let names;
  const inOrder = (scores) => names.map((name) => scores[name]);

  beforeAll(async () => {
    await made.load('runs', expandFolders([data('robust03', 'runs')]), { meta: file('robust03', 'runs.tsv') });
    await made.load('qrels', [file('robust03', 'qrels.txt'), file('budget', 'robust03.holes.txt.gz')]);
    await made.pool(100);
    const depths = [20, 30, 40, 50, 60, 100];
    byDepth = new Map(under(...depths.map((depth) => `P@${depth}`)).map((variant, index) => [depths[index], variant]));
    [atDepth100, atDepth40] = [byDepth.get(100), byDepth.get(40)];
    names = Object.keys(atDepth100.scores);
  }, 120_000);

  test('a replay by yield spends 21,243 judgments for 2,679 relevant documents', () => {
    const { tasks } = made.analyse(simulate, { strategy: ['yield'], budget: [1000] });
    expect(tasks[0].strategies[0].points).toMatchObject([{ judgments: 21_243, relevant: 2679 }]);
  });

  test('deepening reaches the reference depths, and finds more than depth 40 at the same cost', async () => {
    const { topics, works } = await made.pool(100, { minDepth: 10, step: 10, minYield: 0.05 });
    expect(topics.map(({ topic, depth, size }) => ({ topic, depth, size }))).toEqual(
      jsonOf('budget', 'robust03.depths.json').topics,
    );
    const [deepened] = under('P');
    expect([works, deepened.relevant]).toEqual([21_243, 2679]);
    expect([(await made.pool(40)).works, atDepth40.relevant]).toEqual([21_172, 2353]);
    for (const { scores } of [deepened, atDepth40])
      expect(kendallTau(inOrder(atDepth100.scores), inOrder(scores))).toBeCloseTo(0.985, 3);
    expect(Math.abs(deepened.coverage - atDepth40.coverage)).toBeLessThan(0.02);
  });

  test('unfound documents, against those found at twice the depth', async () => {
    const found = (depth) => byDepth.get(2 * depth).relevant - byDepth.get(depth).relevant;
    expect([20, 30, 50].map(found)).toEqual([643, 708, 750]);
    for (const [depth, unfound] of [
      [20, 596.3],
      [30, 701.6],
      [50, 820.2],
    ]) {
      await made.pool(depth);
      expect(made.analyse(study, { variant: ['P'] }).unfound).toBeCloseTo(unfound, 1);
    }
  });

  /** By seed and run. The topics are read once, where a pool for each seed would read them again. */
  function meansOverSeeds(snapshot, seeds) {
    const { campaign, pool, runs, scale, topics } = snapshot;
    const totals = seeds.map(() => runs.map(() => 0));
    for (const topic of topics) {
      const works = loadTopic(snapshot, topic)
        .works.filter((work) => work.runs.length > 0)
        .map((work) => ({ ...work, bestRank: bestRankOf(work) }));
      const ids = works.map(({ id }) => id);
      const grades = Int32Array.from(works, ({ verdict }) => scale.find(({ label }) => label === verdict.grade).gain);
      const positions = new IdList(readVocabulary(campaign, topic)).positionsIn(IdTable.of(ids));
      const rankings = runs.map(({ id }) => readRanking(campaign, id, topic));
      for (const [index, seed] of seeds.entries()) {
        const sample = sampledDocuments(
          { sample: drawSample(works, strataOf(pool.settings), lottery(seed, topic)) },
          ids,
        );
        const [scores] = new TopicScorer(rankings, positions, [parseMeasure('xinfAP')], 3, sample).score(grades);
        for (const [run, score] of scores.entries()) totals[index][run] += score / topics.length;
      }
    }
    return totals.map((means) => inOrder(Object.fromEntries(runs.map(({ name }, run) => [name, means[run]]))));
  }

  test("over many seeds, xinfAP from a sample is close to the full pool's AP", async () => {
    const { SEEDS, SAMPLE = '10:1,100:0.2' } = process.env;
    changeSettings(made.campaign, { seed: 0 });
    const { sample } = await made.pool(100, { sample: SAMPLE });
    const bySeed = made.analyse(meansOverSeeds, range(Number(SEEDS ?? 8)));
    for (const { run, scores } of made.analyse(leaderboard).tasks[0].runs)
      expect(scores.xinfAP).toBeCloseTo(bySeed[0][names.indexOf(run)], 12);

    const truth = inOrder(atDepth100.scores);
    const biases = truth.map((score, run) => mean(bySeed.map((means) => means[run])) - score);
    const taus = bySeed.map((means) => kendallTau(truth, means));
    const figures = {
      judgments: sum(sample.strata.map(({ sampled }) => sampled)),
      meanAP: mean(truth),
      meanBias: mean(biases),
      worstBias: Math.max(...biases.map(Math.abs)),
      errorOfOneSeed: mean(bySeed.flatMap((means) => means.map((score, run) => Math.abs(score - truth[run])))),
      meanTau: mean(taus),
      worstTau: Math.min(...taus),
    };
    if (SEEDS) console.log(figures);
    expect(figures.worstBias).toBeLessThan(0.02);
    expect(figures.meanTau).toBeGreaterThan(0.95);
  }, 600_000);
});

describe.skipIf(ABSENT)("TREC 2018 Precision Medicine's sampled qrels", () => {
  const [qrels, run] = [data('budget', 'pm18.sampled-qrels.txt.gz'), data('budget', 'pm18.IMS_NO_PRF.gz')];
  const expected = () => linesOf(textOf('budget', 'pm18.expected.tsv')).sort();

  test("eval gives NIST's scores", async () => {
    const output = await newCampaign().run`eval -q -M 100 -m xinfAP -m infNDCG ${qrels} ${run}`;
    expect(linesOf(output.replaceAll(' ', '')).sort()).toEqual(expected());
  });

  test('so does a campaign, which exports the qrels as they came', async () => {
    const made = newCampaign();
    await made.load('qrels', inputFile(qrels));
    await made.load('runs', inputFile(run));
    const [{ scores, perTopic }] = made.analyse(leaderboard, { measure: ['xinfAP@100', 'infNDCG@100'], perTopic: true })
      .tasks[0].runs;
    const lines = ['xinfAP', 'infNDCG'].flatMap((name) =>
      Object.entries({ ...perTopic[`${name}@100`], all: scores[`${name}@100`] }).map(
        ([topic, score]) => `${name}\t${topic}\t${score.toFixed(4)}`,
      ),
    );
    expect(lines.sort()).toEqual(expected());
    expect(made.qrels({ format: 'sampled' }).sort()).toEqual(linesOf(String(gunzipSync(readFileSync(qrels)))).sort());
  });
});
