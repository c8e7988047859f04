/** Kills the server at random moments under grading load, and counts what became of the grades. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Entry } from '../../schema/api/judging.ts';
import { countBy, range } from '../../server/ir/collections.ts';
import { seededRandom } from '../../server/ir/statistics/random.ts';
import { call } from './client.ts';
import { addUser, poolbench, serve } from './processes.ts';

const WORKS = 200;
const MOST_PER_ROUND = 1000;

export async function killRounds(cwd: string, rounds: number) {
  const topics = ['1', '2', '3', '4'];
  writeFileSync(
    join(cwd, 'run'),
    topics.flatMap((topic) => range(WORKS).map((work) => `${topic} Q0 d${work} ${work} ${-work} run\n`)).join(''),
  );
  for (const command of ['init', 'import runs run', `pool --depth ${WORKS}`])
    await poolbench(cwd, ...command.split(' '));
  const assessors = [];
  for (const topic of topics) {
    const person = `assessor-${topic}`;
    assessors.push({ topic, person, token: await addUser(cwd, person, 'assessor'), saved: 0 });
    await poolbench(cwd, 'assign', '--topics', topic, '--primary', person);
  }
  // As in the browser, a grade whose reply was lost is sent again under its key.
  const nextEntry = ({ topic, saved }: { topic: string; saved: number }): Entry => {
    const key = `grade-${topic}-${saved}`;
    return { key, note: key, kind: 'grade', topic, work: `d${saved % WORKS}`, grade: 'SABC'[saved % 4] };
  };

  const random = seededRandom(9);
  const acknowledged: Entry[] = [];
  for (const _ of range(rounds)) {
    const { address, stop } = await serve(cwd, 'serve', '--backups', '0');
    const grading = assessors.map(async (assessor) => {
      for (const _ of range(MOST_PER_ROUND)) {
        const entry = nextEntry(assessor);
        const [receipt] = await call(address, assessor.token, 'POST /api/judgments', {
          person: assessor.person,
          entries: [entry],
        }).catch(() => []);
        if (!receipt?.saved) return;
        acknowledged.push(entry);
        assessor.saved++;
      }
    });
    await sleep(100 + 400 * random());
    await stop('SIGKILL');
    await Promise.all(grading);
  }

  await poolbench(cwd, 'backup', 'verified.db');
  const events: { note: string; document: string; grade: string }[] = (await poolbench(cwd, 'export', 'judgments'))
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const stored = countBy(events, ({ note, document, grade }) => `${note} ${document} ${grade}`);
  return {
    acknowledged: acknowledged.length,
    lost: acknowledged.filter(({ key, work, grade }) => !stored.has(`${key} ${work} ${grade}`)).length,
    doubled: events.length - stored.size,
  };
}
