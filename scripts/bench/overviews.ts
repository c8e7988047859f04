import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '../../server/ir/collections.ts';
import { median } from '../../server/ir/statistics/means.ts';
import { call } from '../harness/client.ts';
import { poolbench, serve } from '../harness/processes.ts';
import { type Figure, freshFolder, generated, SCHEMA, timePoolbench } from './measure.ts';

const TOPICS = 7000;
const DEPTH = 10;
const ROUNDS = 5;

/** Two assessors share every topic. The primary has graded the first half of them, and the second a quarter. */
function prepare(folder: string): void {
  const lines = (topics: number, line: (topic: number, rank: number) => string) =>
    range(topics * DEPTH)
      .map((index) => line(Math.floor(index / DEPTH) + 1, index % DEPTH))
      .join('\n');
  const grades = (topics: number, every: number) =>
    lines(topics, (topic, rank) => `${topic} 0 d${topic}-${rank} ${rank % every === 0 ? 2 : 0}`);
  const files = {
    'topics.tsv': range(TOPICS)
      .map((topic) => `${topic + 1}\tquestion number ${topic + 1}`)
      .join('\n'),
    run: lines(TOPICS, (topic, rank) => `${topic} Q0 d${topic}-${rank} ${rank + 1} ${-rank} run`),
    primary: grades(TOPICS / 2, 3),
    second: grades(TOPICS / 4, 4),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), `${text}\n`);
  for (const command of [
    'init',
    'import topics topics.tsv',
    'import runs run',
    `pool --depth ${DEPTH}`,
    'user add organizer --role organizer',
    'import qrels primary --assessor primary',
    'import qrels second --assessor second',
    'assign --topics all --primary primary --second second',
  ])
    timePoolbench(folder, ...command.split(' '));
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function overviews(): Promise<Figure[]> {
  const prepared = generated(`overviews-${SCHEMA}`, prepare);
  const cwd = freshFolder('overviews-served');
  cpSync(join(prepared, 'campaign.db'), join(cwd, 'campaign.db'));
  const tokenOf = async (name: string): Promise<string> =>
    JSON.parse(await poolbench(cwd, 'user', 'link', name, '--json')).token;
  const [organizer, primary, second] = [await tokenOf('organizer'), await tokenOf('primary'), await tokenOf('second')];
  const { address, stop } = await serve(cwd, 'serve', '--backups', '0');
  try {
    const othersScreens = () =>
      Promise.all([
        call(address, second, 'GET /api/worklist', { topic: '1' }),
        call(address, organizer, 'GET /api/analysis-choices'),
      ]);
    // Others are at work already.
    await othersScreens();
    const screens = [
      ['My topics', () => milliseconds(() => call(address, primary, 'GET /api/my-topics'))],
      ['Progress', () => milliseconds(() => call(address, organizer, 'GET /api/progress'))],
    ] as const;
    const firsts = [await screens[0][1](), await screens[1][1]()];
    const figures: Figure[] = [];
    for (const [index, [screen, load]] of screens.entries()) {
      const first = firsts[index]!;
      const again: number[] = [];
      for (const round of range(ROUNDS)) {
        const entry = {
          key: `${screen} ${round}`,
          kind: 'grade' as const,
          topic: `${TOPICS}`,
          work: `d${TOPICS}-${round}`,
          grade: 'A',
        };
        await call(address, primary, 'POST /api/judgments', { person: 'primary', entries: [entry] });
        again.push(await load());
      }
      const afresh: number[] = [];
      const waits: number[] = [];
      for (const round of range(ROUNDS)) {
        // After any change by an organizer, every topic is read again.
        await call(address, organizer, 'PATCH /api/settings', { guidelines: `${screen} ${round}` });
        const [own, others] = await Promise.all([load(), sleep(20).then(() => milliseconds(othersScreens))]);
        afresh.push(own);
        waits.push(others);
      }
      const [afterGrade, afterChange, wait] = [again, afresh, waits].map((times) => Math.round(median(times)));
      figures.push({
        work: `${screen}, ${TOPICS} topics`,
        measured: `${Math.round(first)} ms at first, ${afterGrade} ms after a grade, ${afterChange} ms after a change; others' screens ${wait} ms`,
        must: "500 ms; others' screens 100 ms",
        met: Math.max(first, afterGrade!, afterChange!) <= 500 && wait! <= 100,
      });
    }
    return figures;
  } finally {
    await stop();
  }
}
