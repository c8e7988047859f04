import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '../../server/ir/collections.ts';
import { launchBrowser } from '../harness/browser.ts';
import { addUser, poolbench, serve } from '../harness/processes.ts';
import { generateAbstracts } from './generate.ts';
import { type Figure, freshFolder, percentile } from './measure.ts';

const WORKS = 5000;
const PRESSES = 100;

/** From the key's own timestamp until the frame that shows another document has been painted. */
const TIME_NEXT_KEY = `new Promise((resolve) => addEventListener('keydown', ({ timeStamp }) => {
  const shown = () => document.querySelector('article')?.ariaLabel;
  const before = shown();
  const check = () => (shown() && shown() !== before ? setTimeout(() => resolve(performance.now() - timeStamp)) : requestAnimationFrame(check));
  requestAnimationFrame(check);
}, { once: true, capture: true }))`;

export async function keys(): Promise<Figure[]> {
  const cwd = freshFolder('keys');
  generateAbstracts(cwd, 2 * WORKS);
  writeFileSync(
    join(cwd, 'run'),
    range(WORKS)
      .map((work) => `001 Q0 abstract-${2 * work} ${work} ${-work} run\n`)
      .join(''),
  );
  writeFileSync(
    join(cwd, 'pairs.tsv'),
    `ja\ten\n${range(WORKS)
      .map((work) => `abstract-${2 * work}\tabstract-${2 * work + 1}\n`)
      .join('')}`,
  );
  for (const command of [
    'init',
    'import topics topics.jsonl',
    'import documents documents.jsonl',
    'import pairs pairs.tsv',
    'import runs run',
    `pool --depth ${WORKS}`,
  ]) {
    await poolbench(cwd, ...command.split(' '));
  }
  const token = await addUser(cwd, 'assessor', 'assessor');
  await poolbench(cwd, 'assign', '--topics', '001', '--primary', 'assessor');
  const [server, browser] = [await serve(cwd), await launchBrowser()];
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.route('**/api/**', async (route) => {
      const response = await route.fetch();
      await sleep(500);
      await route.fulfill({ response });
    });
    await page.goto(`${server.address}/signin#${token}`);
    await page.getByRole('link', { name: 'Start' }).click();
    await page.locator('article').first().waitFor();
    const times: number[] = [];
    const start = performance.now();
    for (const press of range(PRESSES)) {
      const timed = page.evaluate<number>(TIME_NEXT_KEY);
      await sleep(Math.max(50, start + 1000 * (press + 1) - performance.now()));
      await page.keyboard.press('sabc'[press % 4]!);
      times.push(await timed);
    }
    await page.locator('.save-status[data-state=saved]').waitFor();
    await page.unrouteAll({ behavior: 'wait' });
    const [middle, slow] = [percentile(times, 0.5), percentile(times, 0.95)];
    return [
      {
        work: `key to next document, ${WORKS} paired works, replies 500 ms late`,
        measured: `median ${Math.round(middle)} ms, 95% within ${Math.round(slow)} ms`,
        must: '95% within 50 ms',
        met: slow <= 50,
      },
    ];
  } finally {
    await browser.close();
    await server.stop();
  }
}
