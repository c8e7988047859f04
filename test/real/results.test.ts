import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { agreement } from '../../server/campaign/analyses/agreement.ts';
import { leaderboard } from '../../server/campaign/analyses/scores.ts';
import { study } from '../../server/campaign/analyses/study.ts';
import { expandFolders, inputFile } from '../../server/formats/decoding/files.ts';
import { newCampaign } from '../support/campaigns.ts';
import { ABSENT, data } from '../support/shared-data.ts';

const file = (...path) => inputFile(data(...path));

async function loaded(name) {
  const made = newCampaign();
  await made.load('runs', expandFolders([data(name, 'runs')]), { meta: file(name, 'runs.tsv') });
  await made.load('qrels', file(name, 'qrels.txt'));
  return made;
}

describe.skipIf(ABSENT)('published results', () => {
  test("clef15's winner falls to 19th without its group", async () => {
    const made = await loaded('clef15');
    await made.pool(10, { runsPerGroup: 3 });
    expect(made.analyse(study, { leaveOut: ['group'] }).tasks[0].reading[0]).toMatch(
      /^The winner changes.*ECNU_EN_Run.3 falls from 1st to 19th/,
    );
  });

  test("binary RBP is CLEF's official score, given its order of tied documents", async () => {
    const made = newCampaign();
    const lines = String(gunzipSync(readFileSync(data('clef15', 'runs', 'ECNU_EN_Run.1.dat.gz'))))
      .trim()
      .split('\n');
    await made.load('runs', lines.map((line, index) => `${line.split(/\s+/, 4).join(' ')} ${-index} run\n`).join(''));
    await made.load('qrels', file('clef15', 'qrels.txt'));
    const [{ scores }] = made.analyse(leaderboard, { measure: ['binary-RBP@0.8'] }).tasks[0].runs;
    expect(scores['binary-RBP@0.8']).toBeCloseTo(0.3549, 4);
  });

  test("LLMJudge's alpha between the people and each model", async () => {
    const alphas = {
      'willia-umbrela1': 0.4918,
      'Olz-gpt4o': 0.502,
      'TREMA-4prompts': 0.2888,
      'NISTRetrieval-instruct0': 0.3819,
    };
    const made = newCampaign();
    await made.load('qrels', file('llmjudge', 'people.txt'), { assessor: 'people' });
    for (const model of Object.keys(alphas))
      await made.load('qrels', file('llmjudge', `${model}.txt`), { assessor: model, model: true });
    const { pairs } = made.analyse(agreement);
    for (const [model, alpha] of Object.entries(alphas))
      expect(
        pairs.find(({ assessors }) => assessors.includes(model) && assessors.includes('people')).alpha,
      ).toBeCloseTo(alpha, 4);
  });
});
