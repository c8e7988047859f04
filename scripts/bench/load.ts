import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '../../server/ir/collections.ts';
import { call } from '../harness/client.ts';
import { addUser, poolbench, serve } from '../harness/processes.ts';
import { topicId } from './generate.ts';
import { type Figure, freshFolder, percentile } from './measure.ts';
import { ntcir4Inputs } from './ntcir4.ts';

const ASSESSORS = 50;
const MOST_SECONDS = 300;

/** A pooled campaign in which 25 topics are being judged and the other 35 are finished. */
async function prepare(cwd: string): Promise<string> {
  const { tenth, qrels, meta } = ntcir4Inputs();
  const finished = readFileSync(qrels, 'utf8')
    .split('\n')
    .filter((line) => line >= topicId(ASSESSORS / 2));
  writeFileSync(join(cwd, 'finished.txt'), finished.join('\n'));
  for (const args of [
    ['init'],
    ['import', 'runs', ...tenth, '--meta', meta],
    ['import', 'qrels', 'finished.txt'],
    ['pool', '--depth', '100'],
  ])
    await poolbench(cwd, ...args);
  return addUser(cwd, 'organizer', 'organizer');
}

export async function load(): Promise<Figure[]> {
  const { runs, tenth, meta } = ntcir4Inputs();
  const cwd = freshFolder('load');
  const organizer = await prepare(cwd);
  const { address, stop } = await serve(cwd);
  try {
    const assessors = [];
    for (const index of range(ASSESSORS)) {
      const topic = topicId(index >> 1);
      const { name, token } = await call(address, organizer, 'POST /api/people', {
        name: `assessor-${index}`,
        role: 'assessor',
      });
      await call(address, organizer, 'POST /api/assignments', {
        topics: [topic],
        primary: name,
        second: index % 2 === 1 ? `assessor-${index - 1}` : undefined,
      });
      assessors.push({ name, token, topic, works: (await call(address, token, 'GET /api/worklist', { topic })).works });
    }
    const saves: number[] = [];
    const counts = { failed: 0, studies: 0 };
    const fail = () => counts.failed++;
    let importing = true;
    const start = performance.now();
    const grading = assessors.map(async ({ name, token, topic, works }, index) => {
      for (let second = 0; importing && second < MOST_SECONDS; second++) {
        // Timed from when the grade was due, so that a stall counts against every grade that it delays.
        const due = start + 1000 * (second + index / ASSESSORS);
        await sleep(Math.max(0, due - performance.now()));
        const { work } = works[second]!;
        const entries = [{ key: `${name}-${second}`, kind: 'grade' as const, topic, work, grade: 'B' }];
        await call(address, token, 'POST /api/judgments', { person: name, entries }).then(
          ([receipt]) => receipt?.saved || fail(),
          fail,
        );
        saves.push(performance.now() - due);
        await call(address, token, 'POST /api/works', { works: [work] }).catch(fail);
      }
    });
    const studying = (async () => {
      for (; importing && counts.studies < MOST_SECONDS; counts.studies++)
        await call(address, organizer, 'GET /api/study', { leaveOut: ['group'] }).catch(fail);
    })();
    await poolbench(cwd, 'import', 'runs', ...runs.slice(tenth.length), '--meta', meta).finally(() => {
      importing = false;
    });
    await Promise.all([...grading, studying]);
    const [middle, slow] = [percentile(saves, 0.5), percentile(saves, 0.99)];
    return [
      {
        work: `${saves.length} saves by ${ASSESSORS} assessors, during the import and ${counts.studies} studies`,
        measured: `${counts.failed} failed; median ${Math.round(middle)} ms, 99% within ${Math.round(slow)} ms`,
        must: 'none failed, 99% within 250 ms',
        met: counts.failed === 0 && slow <= 250,
      },
    ];
  } finally {
    await stop();
  }
}
