import { expect, test } from 'vitest';
import { secondLooks, sendSecondLooks } from '../../../server/campaign/labelling/second-looks.ts';
import { allSaved, judge, seriousViolations, signIn } from '../../support/browser.ts';
import { judgingCampaign, numbered } from '../../support/campaigns.ts';

test('an organizer sends works of a finished topic back, and its assessor looks at them offline', async () => {
  const ids = numbered(12);
  const made = await judgingCampaign(ids);
  made.assign(made.primary);
  made.primary.grade(Object.fromEntries(ids.map((id) => [id, 'C'])));
  made.primary.finish();
  const labels = ids.map((id) => `1 0 ${id} ${id === 'd005' ? 3 : 0}\n`).join('');
  await made.load('qrels', labels, { assessor: 'secret-model', model: true });
  const server = await made.serve();
  const page = await signIn(server, made.primary, '/');
  await page.getByText('Finished').waitFor();

  const chair = await signIn(server, made.person('chair', 'organizer'), '/agreement');
  await chair.getByText('Send works back for a second look').click();
  await chair.getByLabel('Works in each list').fill('3');
  await chair.getByRole('button', { name: 'Preview' }).click();
  await chair.getByRole('button', { name: 'Send them back' }).click();
  await chair.getByText('3 works are waiting').waitFor();
  await chair.getByText('Agreement between assessors').waitFor();
  expect(await seriousViolations(chair)).toEqual([]);

  await page.getByText('3 works for a second look').waitFor();
  await page.getByRole('button', { name: 'Take offline' }).click();
  await page.getByText('Ready offline').waitFor();
  await server.stop();
  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await page.getByRole('link', { name: 'Look again' }).click();
  const looked = await judge(page, 1, (work) => (work === 'd005' ? 'a' : 'c'));
  await page.reload();
  await page.getByText('2 works for a second look').waitFor();
  looked.push(...(await judge(page, 2, (work) => (work === 'd005' ? 'a' : 'c'))));
  await page.getByRole('button', { name: 'I have finished' }).waitFor();

  await made.serve('serve', '--port', server.port);
  await allSaved(page);
  const [{ works }] = made.analyse(secondLooks).lists;
  expect(works.map(({ work }) => work).sort()).toEqual(looked.sort());
  expect(works).toMatchObject([
    { work: 'd005', picked: true, waiting: false, before: 'C', after: 'A' },
    ...Array(2).fill({ picked: false, waiting: false, after: 'C' }),
  ]);

  // A list shows on a topic that still has works to judge, too.
  made.primary.send({ work: 'd005', grade: null });
  sendSecondLooks(made.campaign, { model: 'secret-model', size: 4 });
  await page.goto(new URL('/', page.url()).href);
  await page.getByRole('link', { name: 'Continue' }).waitFor();
  await page.getByText('4 works for a second look').waitFor();
});
