import { expect, test } from 'vitest';
import { allSaved, finishJudging, judge, seriousViolations, signIn, withoutNews } from '../../support/browser.ts';
import { layer, layeredCampaign } from '../../support/layers.ts';

const GRADES = { ...layer(1, 'ACBC'), ...layer(2, 'ACBC'), ...layer(3, 'CACC'), ...layer(4, 'SCSC') };
const keyFor = (work) => GRADES[work].toLowerCase();

test('a topic is judged through three layers until it stops, and the organizer takes it one further', async () => {
  const made = await layeredCampaign({}, 1);
  const server = await made.serve();
  const desk = await signIn(server, made.primary, '/judge?topic=1');
  const resume = async () => {
    await desk.getByText('4 still to judge').waitFor();
    await desk.locator('.empty button.primary').click();
  };

  expect(await judge(desk, 4, keyFor)).toEqual(Object.keys(layer(1, 'xxxx')));
  await resume();
  // Pressing Finish before the page has heard of the next layer must not end the topic.
  await withoutNews(desk);
  expect(await judge(desk, 4, keyFor)).toEqual(Object.keys(layer(2, 'xxxx')));
  const asked = desk.waitForResponse('**/api/worklist*');
  await finishJudging(desk);
  await asked;
  await desk.unrouteAll();
  await resume();
  expect(await judge(desk, 4, keyFor)).toEqual(Object.keys(layer(3, 'xxxx')));
  await allSaved(desk);
  expect(await desk.locator('body').innerText()).not.toMatch(/depth|rank|layer|yield/i);
  await finishJudging(desk);
  await desk.waitForURL(`${server.address}/`);
  expect(made.qrels()).toHaveLength(12);

  const progress = await signIn(server, made.person('chair', 'organizer'), '/progress');
  const panel = progress.locator('pb-yields');
  await panel.getByText("Ran dry: 1 of the last layer's 4 works relevant.").waitFor();
  expect(await panel.getByRole('img').evaluateAll((bars) => bars.map((bar) => bar.ariaLabel))).toEqual([
    'Ranks 1 to 2: 2 of 4 works relevant',
    'Ranks 3 to 4: 2 of 4 works relevant',
    'Ranks 5 to 6: 1 of 4 works relevant',
  ]);
  expect(await seriousViolations(progress)).toEqual([]);
  await panel.getByRole('button', { name: 'Stop topic 1' }).click();
  await panel.getByText('Stopped by hand.').waitFor();
  await panel.getByRole('button', { name: 'Deepen topic 1' }).click();
  await panel.getByText("Judging: 0 of the last layer's 4 works graded.").waitFor();
  expect(made.primary.works()).toHaveLength(16);

  await progress.goto(`${server.address}/pool`);
  await progress.getByText('while at least 50% of its last layer is relevant').waitFor();
  await progress.getByLabel('What is judged').selectOption('sample');
  await progress.getByLabel('Strata').fill('2:1,8:0.5');
  await progress.getByText('50% of ranks 3 to 8 (6 of 12 works)').waitFor();
  await progress.getByRole('button', { name: 'Build this pool' }).click();
  await progress.getByText('The pool is built: 16 works, of which 10 are to be judged.', { exact: true }).waitFor();
  expect(made.qrels({ format: 'sampled', partial: true })).toHaveLength(16);
});

test('on a sampled pool, Scores goes over to AP when a model fills the holes', async () => {
  const made = await layeredCampaign({}, 1);
  await made.pool(8, { sample: '2:1,8:0.5' });
  made.primary.grade(layer(1, 'ACBC'));
  const labels = Object.entries(GRADES).map(([work, grade]) => `1 0 ${work} ${grade}\n`);
  await made.load('qrels', labels.join(''), { assessor: 'm', model: true });
  const page = await signIn(await made.serve(), made.person('chair', 'organizer'), '/scores');
  await page.getByText(/has the highest .*xinfAP/).waitFor();
  await page.getByLabel('Fill holes with a model').selectOption('m');
  await page.getByText(/has the highest MAP/).waitFor();
  expect(await page.locator('.boxes :checked').evaluateAll((boxes) => boxes.map(({ value }) => value))).toEqual(['AP']);
});
