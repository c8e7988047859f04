import { expect, test } from 'vitest';
import { handOver } from '../../../server/campaign/people/assignments.ts';
import { renameTopic } from '../../../server/campaign/setup/topics.ts';
import { allSaved, judge, seriousViolations, shownWork, signIn } from '../../support/browser.ts';
import { jsonLines, numbered } from '../../support/campaigns.ts';
import { openDesk } from '../../support/desk.ts';

const IDS = numbered(60);

async function takenAlong() {
  const desk = await openDesk(
    IDS.map((id) => ({ id, text: `The text of ${id}.` })),
    { path: '/' },
  );
  await desk.page.getByRole('button', { name: 'Take offline' }).click();
  await desk.page.getByText('Ready offline').waitFor();
  return { ...desk, comeBack: () => desk.serve('serve', '--port', desk.server.port) };
}

/** How many records the browser holds of topics, and how many caches of the page. */
const kept = (page) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const db = await done(indexedDB.open('poolbench-topics'));
    const counts = await Promise.all(
      [...db.objectStoreNames].map((name) => done(db.transaction(name).objectStore(name).count())),
    );
    return [counts.reduce((sum, count) => sum + count), (await caches.keys()).length];
  });

test('a topic that was taken along is judged on after a reload with the server away, and overwrites nothing newer', async () => {
  const { page, press, server, comeBack, grades, primary, load } = await takenAlong();
  await page.getByRole('link', { name: 'Start' }).click();
  await load('documents', jsonLines([{ id: 'd060', text: 'A mended text.' }]), { replace: true });
  await judge(page, 2, (work) => (work === 'd001' ? 's' : 'a'));
  await allSaved(page);
  await expect
    .poll(() =>
      page.evaluate(`new Promise((resolve) => { indexedDB.open('poolbench-topics').onsuccess = ({ target }) => {
      target.result.transaction('texts').objectStore('texts').get(['1', 'd060']).onsuccess = ({ target }) => resolve(target.result.text.documents[0].text) } })`),
    )
    .toBe('A mended text.');
  await server.stop();
  primary.grade({ d003: 'S' });

  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await page.getByText('2 of 60 judged').waitFor();
  expect(await judge(page, 1, () => 'c')).toEqual(['d003']);
  await page.goto(server.address);
  await page.getByText('These are the topics that you took offline').waitFor();
  await page.getByText('3 of 60 judged').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByRole('link', { name: 'Continue' }).click();
  await shownWork(page);
  await press('ArrowLeft', 'ArrowLeft', 'b', ...Array(56).fill('ArrowRight'));
  await page.locator('pb-reader').getByText('A mended text.').waitFor();
  await press('a');

  await comeBack();
  await page.getByText('1 work has two grades').waitFor();
  expect(await grades()).toEqual(['d001=S', 'd002=B', 'd003=S', 'd060=A']);
});

test.each([
  ['My topics', '/'],
  ['the topic', '/judge?topic=1'],
])('a copy follows its topic to a new ID while %s is open, and grades given on it arrive', async (_, path) => {
  const { page, server, comeBack, campaign, grades } = await takenAlong();
  await page.goto(server.address + path);
  await page.getByText('0 of 60 judged').waitFor();
  // The texts must move, since the connection may not last for fetching them again.
  await page.route('**/api/works', (route) => route.abort());
  await renameTopic(campaign, '1', '7');
  await page.locator('.eyebrow', { hasText: '7' }).waitFor();
  await server.stop();
  expect(await kept(page)).toEqual([IDS.length + 2, 1]);

  await page.goto(server.address);
  await page.getByRole('link', { name: 'Start' }).click();
  await page.getByText('Topic 7').waitFor();
  await judge(page, 1, () => 's');
  await renameTopic(campaign, '7', '1');
  await comeBack();
  await allSaved(page);
  expect(await grades()).toEqual(['d001=S']);
});

test('signing out removes the texts, and nothing opens without the server after that', async () => {
  const { page, server } = await takenAlong();
  expect(await kept(page)).toEqual([IDS.length + 2, 1]);
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByText('Open your personal link').waitFor();
  expect(await kept(page)).toEqual([0, 0]);
  await server.stop();
  await expect(page.reload()).rejects.toThrow('ERR_CONNECTION_REFUSED');
});

test('signing out with no server removes them too, and stays on a page that says so', async () => {
  const { page, server } = await takenAlong();
  await server.stop();
  page.once('dialog', (dialog) => dialog.accept());
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByText('Open your personal link').waitFor();
  expect(await kept(page)).toEqual([0, 0]);
});

test('they go too when someone else signs in on the browser, and when the topic is handed over', async () => {
  const { page, server, second, campaign, person } = await takenAlong();
  const other = await signIn(server, second, undefined, page.context());
  await page.close();
  expect(await kept(other)).toEqual([0, 0]);
  await other.getByRole('button', { name: 'Take offline' }).click();
  await other.getByText('Ready offline').waitFor();
  handOver(campaign, { from: second.name, to: person('successor').name });
  await other.getByText('No topics are assigned').waitFor();
  await expect.poll(() => kept(other)).toEqual([0, 0]);
});
