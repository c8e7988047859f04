import { expect, test } from 'vitest';
import { handOver } from '../../../server/campaign/people/assignments.ts';
import { changeScale } from '../../../server/campaign/setup/scale.ts';
import { changeSettings } from '../../../server/campaign/setup/settings.ts';
import { saveTopic } from '../../../server/campaign/setup/topics.ts';
import { DEFAULT_SCALE } from '../../../server/ir/scale.ts';
import {
  allSaved,
  finishJudging,
  judge,
  newProfile,
  seriousViolations,
  shownWork,
  signIn,
  withoutNews,
} from '../../support/browser.ts';
import { jsonLines, judgingCampaign } from '../../support/campaigns.ts';

const JUDGE = '/judge?topic=1';
const RECONCILE = '/reconcile?topic=1';

async function campaign(ids, documents) {
  const made = await judgingCampaign(ids, documents);
  changeSettings(made.campaign, { order: 'id' });
  return { ...made, server: await made.serve() };
}

const badges = (page) => page.locator('.side .listed .grade').allTextContents();
const gradesOf = (person) => person.works().map(({ grade }) => grade);

test('grades from a laptop that was offline do not undo newer ones from a tablet, and their author chooses', async () => {
  const { server, primary } = await campaign(['a', 'b', 'c', 'd']);
  const profile = await newProfile();
  const laptop = await signIn(server, primary, JUDGE, profile);
  await shownWork(laptop);
  await profile.setOffline(true);
  await judge(laptop, 3, () => 'c');
  await laptop.close();
  const tablet = await signIn(server, primary, JUDGE);
  await judge(tablet, 3, () => 's');
  await allSaved(tablet);

  await profile.setOffline(false);
  const reopened = await profile.newPage();
  await reopened.goto(server.address);
  await reopened.getByText('3 works have two grades').waitFor();
  expect(gradesOf(primary)).toEqual(['S', 'S', 'S', null]);
  await reopened.locator('.topic-card').getByRole('link', { name: 'Choose' }).click();
  await reopened.getByRole('button', { name: 'Keep S' }).waitFor();
  expect([await shownWork(reopened), await seriousViolations(reopened)]).toEqual(['a', []]);
  await reopened.getByRole('button', { name: 'Keep S' }).click();
  await reopened.getByRole('button', { name: 'Change to C' }).click();
  expect([await judge(reopened, 1, () => 'b'), await shownWork(reopened)]).toEqual([['c'], 'd']);
  await expect.poll(() => badges(tablet)).toEqual(['S', 'C', 'B', '']);
  expect(primary.works().filter(({ rivals }) => rivals)).toEqual([]);
});

test('a page that has slept catches up, and does not undo what another device has changed', async () => {
  const { server, primary } = await campaign(['a', 'b']);
  const page = await signIn(server, primary, JUDGE);
  await judge(page, 1, () => 'c');
  await allSaved(page);
  await page.route('**/api/news*', () => {});
  await page.waitForRequest('**/api/news*');
  primary.grade({ a: 'S' });
  await page.unrouteAll();
  await expect.poll(() => badges(page)).toEqual(['S', '']);
  await page.keyboard.press('u');
  await page.getByText('Not undone, since it has been changed elsewhere').waitFor();
  expect(gradesOf(primary)).toEqual(['S', null]);
});

test('new works, their text and a pairing arrive without disturbing a note that is being typed', async () => {
  const { server, primary, events, ...made } = await campaign(['j', 'k'], []);
  await made.pool(1);
  const page = await signIn(server, primary, JUDGE);
  await page.getByText('This document has no text here').waitFor();
  await page.keyboard.type('nbefore ');
  await made.pool(2);
  await made.load('pairs', 'ja,en\nj,e\n');
  await made.load('documents', jsonLines([{ id: 'j', text: 'It has arrived.' }]));
  await page.getByText('0 of 2 judged').waitFor();
  await page.locator('pb-reader[data-work=e]').getByText('It has arrived.').waitFor();
  await page.keyboard.type('and after');
  await page.keyboard.press('Escape');
  await allSaved(page);
  expect([primary.works()[0].note, events().filter(({ grade }) => grade)]).toEqual(['before and after', []]);
});

test('a hand-over closes the page, says what became of a late grade, and a hand-back opens it again', async () => {
  const { server, primary, ...made } = await campaign(['a']);
  const successor = made.person('successor');
  primary.grade({ a: 'S' });
  const [page, home] = [await signIn(server, primary, JUDGE), await signIn(server, successor)];
  await page.locator('.listed[data-work=a]').click();
  await shownWork(page);
  await withoutNews(page);
  handOver(made.campaign, { from: primary.name, to: 'successor' });
  await judge(page, 1, () => 'c');
  await page.getByText('wait for your successor').waitFor();
  await page.unrouteAll();
  await page.getByText('Topic 1 is not assigned to you').waitFor();
  await page.keyboard.press('u');
  await home.getByText('1 work has two grades').waitFor();
  handOver(made.campaign, { from: 'successor', to: primary.name });
  await page.getByRole('button', { name: 'Keep S' }).waitFor();
  expect(made.events()).toHaveLength(2);
});

test('an edit is shown as a change, and the grades given before it can be reviewed', async () => {
  const { server, primary, campaign: file } = await campaign(['a', 'b', 'c']);
  const page = await signIn(server, primary, JUDGE);
  await judge(page, 2, (work) => (work === 'a' ? 's' : 'c'));
  await allSaved(page);
  saveTopic(file, {
    id: '1',
    texts: [{ lang: '', title: 'Early warning for ships', description: '', narrative: '', concepts: '' }],
  });
  changeSettings(file, { guidelines: '<b>Be strict</b>' });
  changeScale(file, { grades: [{ ...DEFAULT_SCALE[0], description: 'Perfect' }, ...DEFAULT_SCALE.slice(1)] });
  await expect
    .poll(() => page.locator('.edits ins').allTextContents())
    .toEqual(['ships', '<b>Be strict</b>', 'Perfect']);
  await page.getByRole('button', { name: 'S Perfect' }).waitFor();
  expect([await page.locator('.edits del').first().textContent(), await seriousViolations(page)]).toEqual([
    'railways',
    [],
  ]);
  await judge(page, 1, () => 'b');
  await page.getByRole('button', { name: 'Review the 2 graded before' }).click();
  expect(await judge(page, 1, () => 'a')).toEqual(['a']);
  await allSaved(page);
  await page.reload();
  await page.getByRole('button', { name: 'Review the 1 graded before' }).waitFor();
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await page.reload();
  await shownWork(page);
  expect(await page.locator('.edits').count()).toBe(0);
});

test('nothing is shown before "I have finished", which goes over the unsure and cannot-judge works', async () => {
  const { server, primary, second, events } = await campaign(['a', 'b', 'c']);
  second.grade({ a: 'A', b: 'A', c: 'A' });
  primary.send({ work: 'a', grade: 'S', unsure: true }, { work: 'b', cannotJudge: true }, { work: 'c', grade: 'C' });
  const page = await signIn(server, primary);
  expect(await page.locator('.topic-card').innerText()).not.toMatch(/settle|Reconcile/);
  await page.goto(server.address + RECONCILE);
  await page.getByRole('link', { name: 'Review and finish' }).click();
  await expect
    .poll(() => page.locator('pb-finish section').allInnerTexts())
    .toEqual([
      expect.stringMatching(/Unsure[\s\S]*Title of a/),
      expect.stringMatching(/Cannot judge[\s\S]*Title of b/),
    ]);
  expect(await seriousViolations(page)).toEqual([]);
  await page.locator('[data-review=b]').click();
  await judge(page, 1, () => 'a');
  await finishJudging(page);
  await page.getByText('0 of 2 settled').waitFor();
  expect(events().some(({ afterSeeing }) => afterSeeing)).toBe(false);
});

test('comments, concessions and rulings reach the other page, and a ruling outranks a concession that crosses it', async () => {
  const { server, primary, second, qrels } = await campaign(['a', 'b']);
  primary.grade({ a: 'A', b: 'A' });
  second.grade({ a: 'B', b: 'B' });
  for (const person of [primary, second]) person.finish();
  const [ruler, other] = [await signIn(server, primary, RECONCILE), await signIn(server, second, RECONCILE)];
  await other.getByLabel('Comment').fill('Only in passing');
  await other.keyboard.press('Enter');
  await ruler.locator('.comment').getByText('Only in passing').waitFor();
  await other.keyboard.press('Escape');
  await withoutNews(other);
  await judge(ruler, 1, () => 'c');
  await allSaved(ruler);
  expect(await judge(other, 2, () => 'y')).toEqual(['a', 'b']);
  await other.unrouteAll();
  await other.locator('.listed[data-work=a]').click();
  await other.getByText('Ruled: C').waitFor();
  await ruler.getByText('Conceded: A').waitFor();
  expect(qrels()).toEqual(['1 0 a 0', '1 0 b 2']);
});

test('Progress lists changed final grades as they happen', async () => {
  const { server, primary, second, ...made } = await campaign(['a']);
  for (const person of [primary, second]) person.grade({ a: 'S' });
  const page = await signIn(server, made.person('chair', 'organizer'), '/progress');
  await page.getByRole('heading', { name: 'Topics' }).waitFor();
  await made.load('qrels', made.file('1 0 a 0\n', '<i>old.txt'));
  await page.getByText('Imported qrels from <i>old.txt: 1 judgment added; 1 final grade changed').waitFor();
  expect(await page.locator('.changes tbody td').allTextContents()).toEqual(['1', 'a', 'S', 'C']);
  expect(await seriousViolations(page)).toEqual([]);
});

test('undo after a pairing changes neither document', async () => {
  const { server, primary, events, load } = await campaign(['e', 'j', 'k']);
  const page = await signIn(server, primary, JUDGE);
  await judge(page, 2, (work) => (work === 'e' ? 's' : 'c'));
  await allSaved(page);
  await load('pairs', 'ja,en\nj,e\n');
  await page.getByText('1 of 2 judged').waitFor();
  await page.keyboard.press('u');
  await page.getByRole('button', { name: 'Change to S' }).waitFor();
  expect([await page.locator('.said').textContent(), events().length]).toEqual([
    expect.stringMatching('Not undone'),
    2,
  ]);
});

test('a note from a device that was offline joins a newer one, and an imported grade is not called agreed', async () => {
  const { server, primary, second, load } = await campaign(['a']);
  const profile = await newProfile();
  const page = await signIn(server, primary, JUDGE, profile);
  await shownWork(page);
  await profile.setOffline(true);
  await page.keyboard.type('nlaptop');
  await page.keyboard.press('Escape');
  primary.send({ work: 'a', grade: 'A', note: 'tablet' });
  await profile.setOffline(false);
  await expect.poll(() => page.getByRole('textbox', { name: 'Note' }).inputValue()).toBe('tablet\nlaptop');
  second.grade({ a: 'C' });
  primary.finish();
  await page.goto(server.address + RECONCILE);
  await shownWork(page);
  await load('qrels', '1 0 a 1\n');
  await page.getByText('Imported by the organizer: B').waitFor();
});

test('a work that leaves the pool while it is on show is listed again once it is graded', async () => {
  const { server, primary, pool } = await campaign(['a', 'b', 'c']);
  const page = await signIn(server, primary, JUDGE);
  await judge(page, 1, () => 'c');
  await allSaved(page);
  await pool(1);
  await expect.poll(() => badges(page)).toEqual(['C']);
  expect(await shownWork(page)).toBe('b');
  await page.keyboard.press('s');
  await expect.poll(() => badges(page)).toEqual(['C', 'S']);
});
