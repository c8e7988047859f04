import { beforeAll, describe, expect, test } from 'vitest';
import { ABSENT, data, expectedFiles, jsonOf, tableOf, textOf, within1e6 } from '../support/shared-data.ts';
import { workspace } from '../support/workspace.ts';

const trecImports = (name, topics) => [
  ['topics', data(name, topics)],
  ['runs', data(name, 'runs'), '--meta', data(name, 'runs.tsv')],
  ['qrels', data(name, 'qrels.txt')],
];

const CAMPAIGNS = {
  robust03: { imports: trecImports('robust03', 'topics.txt'), pool: '--depth 100' },
  dl19: { imports: trecImports('dl19', 'topics.tsv'), pool: '--depth 10' },
  bilingual: {
    imports: [
      ...['ja', 'en'].map((lang) => ['documents', data('bilingual', `documents.${lang}.tsv`), '--lang', lang]),
      ['pairs', data('bilingual', 'pairs.tsv')],
      ['runs', data('bilingual', 'runs')],
      ...['preliminary', 'interactive'].map((source) => [
        'candidates',
        data('bilingual', `${source}.tsv`),
        '--source',
        source,
      ]),
      ['qrels', data('bilingual', 'judgments.txt')],
    ],
    pool: '--depth 100 --min-depth 70 --step 10 --max-size 620 --runs-per-group 2 --last-resort-task J-JE',
  },
};

const ALL_MEASURES = 'official ndcg ndcg_cut map_cut recall success 11pt_avg infAP rbp rbp_resid unj'
  .split(' ')
  .flatMap((name) => ['-m', name]);

const studyFlags = ({ measure, level, tasks: [{ task, variants }] }) => [
  '--measure',
  measure,
  '--level',
  level,
  '--task',
  task,
  ...variants.flatMap(({ variant }) => ['--variant', variant]),
];

/** How each kind of reference file is matched. A file of no known kind fails. */
const CHECKS = {
  pool({ pool }, file) {
    const { runs, topics } = pool;
    expect({ runs, topics }).toEqual(jsonOf(...file));
  },
  async study({ space }, file) {
    expect(await space.json`study ${studyFlags(jsonOf(...file))}`).toMatchObject(within1e6(jsonOf(...file)));
  },
  async qrels({ space }, file) {
    const [, lang, level] = file[2].split(/[-.]/);
    expect((await space.run`export qrels --lang ${lang} --level ${level}`) === textOf(...file)).toBe(true);
  },
  async trec_eval({ space }, file) {
    const runs = tableOf(file[0], 'runs.tsv').map(({ run }) => data(file[0], 'runs', `${run}.gz`));
    expect(
      await space.run`eval -c ${file[2].includes('9') ? ['--compat', '9'] : ALL_MEASURES} ${data(file[0], 'qrels.txt')} ${runs}`,
    ).toBe(textOf(...file));
  },
  async ntcireval({ space }, file) {
    const { runs } = (await space.json`scores --per-topic --measure Q,nERR@10,nDCG@10`).tasks[0];
    for (const { run, topic, ...scores } of tableOf(...file)) {
      for (const [measure, score] of Object.entries(scores))
        expect(Math.abs(runs.find((row) => row.run === run).perTopic[measure][topic] - score)).toBeLessThanOrEqual(
          0.0000501,
        );
    }
  },
  async significance({ space }, file) {
    const rows = tableOf(...file);
    const { pairs } = await space.json`compare ${[...new Set(rows.flatMap((row) => [row.run_a, row.run_b]))]}`;
    expect(
      pairs.map(({ runs, wins, losses, ties, pSign, pT }) => [
        ...runs,
        wins,
        losses,
        ties,
        Number(pSign.toPrecision(6)),
        Number(pT.toPrecision(6)),
      ]),
    ).toEqual(rows.map((row) => Object.values(row).map((cell, column) => (column < 2 ? cell : Number(cell)))));
  },
  async agreement(_, file) {
    const space = workspace();
    await space.run`init`;
    for (const number of [1, 2, 3, 4, 5, 6, 7, 8])
      await space.run`import qrels ${data(file[0], 'assessors', `a${number}.txt`)} --assessor ${`a${number}`}`;
    expect(await space.json`agreement`).toMatchObject(within1e6(jsonOf(...file)));
  },
};

describe.skipIf(ABSENT).each(Object.entries(CAMPAIGNS))('%s', (name, { imports, pool }) => {
  describe.each([
    ['in order', imports, /./],
    ['in reverse', imports.toReversed(), /^(pool|study|qrels)/],
  ])('imported %s', (_, order, concerned) => {
    const built = { space: workspace() };

    beforeAll(async () => {
      await built.space.run`init`;
      for (const words of order) await built.space.run`import ${words}`;
      built.pool = await built.space.json`pool ${pool.split(' ')}`;
    });

    test('has reference files', () => expect(expectedFiles(name)).toContain('pool.json'));
    test.each(expectedFiles(name).filter((file) => concerned.test(file)))('matches %s', (file) =>
      CHECKS[file.split(/[-.]/)[0]](built, [name, 'expected', file]),
    );
  });
});

test.skipIf(ABSENT)('robust03 gives the same study straight from its files', async () => {
  const expected = jsonOf('robust03', 'expected', 'study-AP-relaxed.json');
  const files = [
    '--qrels',
    data('robust03', 'qrels.txt'),
    '--runs',
    data('robust03', 'runs'),
    '--meta',
    data('robust03', 'runs.tsv'),
  ];
  expect(await workspace().json`study ${files} --depth 100 --leave-out group --variant P --variant P@5`).toMatchObject(
    within1e6(expected),
  );
});
