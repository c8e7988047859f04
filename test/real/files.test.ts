import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { leaderboard } from '../../server/campaign/analyses/scores.ts';
import { addBaselines } from '../../server/campaign/baselines/add-baselines.ts';
import { previewFile } from '../../server/campaign/imports/preview.ts';
import { searchDocuments } from '../../server/campaign/judging/search.ts';
import { listTopics } from '../../server/campaign/setup/topics.ts';
import { inputFile } from '../../server/formats/decoding/files.ts';
import { jsonLines, newCampaign } from '../support/campaigns.ts';
import { read } from '../support/reading.ts';
import { worded } from '../support/refusals.ts';
import { ABSENT, data, tableOf, textOf } from '../support/shared-data.ts';
import { linesOf } from '../support/workspace.ts';

const real = (...parts) => inputFile(data(...parts));

/** The number of topics, and the first one's ID and how its title starts. */
const TOPICS = {
  'topics.adhoc.51-100.txt': [50, '051', 'Airbus Sub'],
  'topics.adhoc.401-450.txt': [50, '401', 'foreign min'],
  'topics.covid-round5.xml': [50, '1', 'coronavirus or'],
  'topics.web.201-250.txt': [50, '201', 'raspberry'],
  'topics.trec02ar-ar.txt': [50, 'AR26', 'مجلس'],
  'eng.queries.xml': [100, '0001', 'ascii'],
  'topics.miracl-v1.0-ja-dev.tsv': [860, '0', '“ダン”'],
  'topics.ntcir8zh.eval.txt': [73, 'ACLIA2-CS-0002', '《千里'],
  'topics.rag25.test.jsonl': [105, '464', 'I want'],
  'dev.topics.v1-0.jsonl': [15, '1', 'Asteroids'],
};
const QRELS = ['qrels.covid-complete.txt', 'qrels.web.201-250.txt', 'wwwE.qrels'];

describe.skipIf(ABSENT)('files as published', () => {
  test('all are covered here', () =>
    expect(readdirSync(data('wild')).sort()).toEqual([...Object.keys(TOPICS), ...QRELS].sort()));

  test.each(Object.entries(TOPICS))('%s', async (name, [count, id, title]) => {
    const made = newCampaign();
    expect((await previewFile(made.campaign, real('wild', name))).kind).toBe('topics');
    await made.load('topics', real('wild', name));
    const topics = listTopics(made.campaign);
    expect([topics.length, topics.find((topic) => topic.id === id).texts[0].title.slice(0, title.length)]).toEqual([
      count,
      title,
    ]);
    expect(JSON.stringify(topics)).not.toMatch(/<\/?[a-z]+>|"(Number|Topic|Description|Narrative):|\\r/);
  });

  test.each(QRELS)('%s', async (name) => {
    const made = newCampaign();
    const lines = linesOf(textOf('wild', name));
    const negative = lines.filter((line) => / -\d$/.test(line)).length;
    const { added, warnings } = await made.load('qrels', real('wild', name), { gradeMap: '4=S' });
    expect([added, made.status().judgments, worded(warnings)]).toEqual([
      lines.length,
      lines.length - negative,
      negative > 0 ? [expect.stringContaining(`${negative} negative grades`)] : [],
    ]);
  });
});

describe.skipIf(ABSENT)('ntrex', () => {
  const LANGUAGES = ['en', 'ja', 'ko', 'zh'];
  const made = newCampaign();
  const documentsIn = (...parts) => read('documents', readFileSync(data('ntrex', ...parts)));

  beforeAll(async () => {
    await made.load(
      'documents',
      LANGUAGES.map((lang) => real('ntrex', `documents.${lang}.sgml`)),
    );
    await made.load('pairs', real('ntrex', 'pairs.tsv'));
  });

  test('has 123 works in four languages', () =>
    expect(made.status()).toMatchObject({ documents: 492, pairs: 123, languages: LANGUAGES }));

  test.each([
    ['ja', 'euc-jp'],
    ['ko', 'euc-kr'],
    ['zh', 'big5'],
  ])('%s in %s equals its UTF-8 twin, with no flag', async (lang, encoding) => {
    const legacy = await documentsIn('legacy', `documents.${lang}.${encoding}.sgml`);
    const twins = await documentsIn(`documents.${lang}.sgml`);
    expect(legacy).toHaveLength(20);
    expect(legacy).toEqual(legacy.map(({ id }) => twins.find((twin) => twin.id === id)));
  });

  test.each([
    ['ja', '議会'],
    ['zh', '議會'],
    ['ko', '의회'],
  ])('a two-character word in %s finds exactly the articles that hold it', async (lang, word) => {
    const holding = (await documentsIn(`documents.${lang}.sgml`)).filter(({ title, text }) =>
      `${title} ${text}`.includes(word),
    );
    expect([(await searchDocuments(made.campaign, { q: word, lang })).matches, holding.length > 0]).toEqual([
      holding.length,
      true,
    ]);
  });

  test('headlines find their own articles in each language, and English ones find the Japanese through the pairs', async () => {
    const works = tableOf('ntrex', 'pairs.tsv');
    for (const lang of LANGUAGES) {
      const documents = await documentsIn(`documents.${lang}.sgml`);
      await made.load(
        'topics',
        jsonLines(
          works.map((work, id) => ({
            id,
            lang,
            title: documents.find((document) => document.id === work[lang]).title,
          })),
        ),
      );
    }
    await made.load('qrels', works.map((work, topic) => `${topic} 0 ${work.en} 3\n`).join(''));
    await addBaselines(made.campaign, () => ['E-E', 'J-J', 'K-K', 'C-C', 'E-J'].map((task) => ({ task })));
    const scores = Object.fromEntries(
      made
        .analyse(leaderboard, { measure: ['RR', 'success@10'] })
        .tasks.map(({ task, runs }) => [task, runs[0].scores]),
    );
    for (const task of ['E-E', 'J-J', 'K-K', 'C-C']) expect(scores[task].RR).toBeGreaterThan(0.95);
    expect(scores['E-J'].RR).toBeGreaterThan(0.8);
  });
});

test.skipIf(ABSENT)('cranfield: BM25 reaches a MAP of 0.294, and feedback improves on it', async () => {
  const made = newCampaign();
  await made.load('documents', real('cranfield', 'documents.xml'), { lang: 'en' });
  await made.load('topics', real('cranfield', 'topics.tsv'));
  await made.load('qrels', real('cranfield', 'cranqrel'), { gradeMap: '1=S,2=A,3=B,4=B,-1=C' });
  expect(made.status()).toMatchObject({ documents: 1400, topics: 225, judgments: 1837 });
  const map = async (flags) => {
    const run = made.write('run', await made.run`baseline --task E-E --model bm25 ${flags}`);
    return Number(
      (
        await made.run`eval -c -m map ${made.write('qrels', await made.run`export qrels --level relaxed`)} ${run}`
      ).split('\t')[2],
    );
  };
  const plain = await map([]);
  expect(plain).toBeGreaterThanOrEqual(0.294);
  expect(await map(['--feedback', 'prf'])).toBeGreaterThan(plain);
});
