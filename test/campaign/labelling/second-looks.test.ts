import { expect, test } from 'vitest';
import { agreement } from '../../../server/campaign/analyses/agreement.ts';
import { undo } from '../../../server/campaign/history/undo.ts';
import { myTopics } from '../../../server/campaign/judging/my-topics.ts';
import { worklist } from '../../../server/campaign/judging/worklist.ts';
import { secondLooks, sendSecondLooks } from '../../../server/campaign/labelling/second-looks.ts';
import { campaignProgress } from '../../../server/campaign/monitoring/progress.ts';
import { handOver } from '../../../server/campaign/people/assignments.ts';
import { changeSettings } from '../../../server/campaign/setup/settings.ts';
import { renameTopic } from '../../../server/campaign/setup/topics.ts';
import { secondLooksView } from '../../../server/present/views/second-looks.ts';
import { judgingCampaign, numbered } from '../../support/campaigns.ts';
import { refusalOf } from '../../support/refusals.ts';

const IDS = numbered(40);
const gradeOf = (id) => (id <= 'd004' ? 'S' : 'C');
const DIFFERENCES = { d001: 'C', d002: 'A', d010: 'S', d011: 'A', d012: 'B' };

async function finishedAlone(differences = DIFFERENCES) {
  const made = await judgingCampaign(IDS);
  changeSettings(made.campaign, { seed: 1 });
  made.assign(made.primary);
  made.primary.grade(Object.fromEntries(IDS.map((id) => [id, gradeOf(id)])));
  made.primary.finish();
  const labels = IDS.map((id) => `1 0 ${id} ${differences[id] ?? gradeOf(id)}\n`).join('');
  await made.load('qrels', labels, { assessor: 'm', model: true });
  return { ...made, send: (request = {}) => sendSecondLooks(made.campaign, { model: 'm', size: 6, ...request }) };
}

const sentTo = (person, topic) => person.works(topic).flatMap(({ work, secondLook }) => (secondLook ? work : []));
const named = ({ lists: [{ works }] }, picked) => works.flatMap((work) => (work.picked === picked ? work.work : []));

test('the greatest differences go back among as many others of the same grades, in the usual order', async () => {
  const { send, primary, campaign, qrels } = await finishedAlone();
  const [before, order, final] = [primary.works(), primary.works().map(({ work }) => work), qrels()];
  const preview = send({ dryRun: true });
  expect(sentTo(primary)).toEqual([]);
  const sent = send();
  expect(sent).toEqual(preview);
  expect(named(sent, true).sort()).toEqual(['d001', 'd010', 'd011']);
  expect(named(sent, false).map(gradeOf).sort()).toEqual(['C', 'C', 'S']);
  const listed = [...named(sent, true), ...named(sent, false)];
  expect(primary.works()).toEqual(
    before.map((item) => (listed.includes(item.work) ? { ...item, secondLook: true } : item)),
  );
  expect(sentTo(primary)).toEqual(order.filter((work) => listed.includes(work)));
  expect(myTopics(campaign, primary)).toMatchObject([{ secondLooks: 6, stage: 'finished', unfinished: 0 }]);
  expect(campaignProgress(campaign).topics).toMatchObject([{ secondLooks: 6 }]);
  expect(qrels()).toEqual(final);
});

test('a list is as long where the model agrees throughout', async () => {
  const { send, primary } = await finishedAlone({});
  expect(named(send(), true)).toEqual([]);
  expect(sentTo(primary)).toHaveLength(6);
});

test('a new grade or the same one ends the wait, a note does not, and no work goes back twice', async () => {
  const { send, primary, analyse, qrels, campaign } = await finishedAlone();
  send();
  const first = sentTo(primary);
  primary.send({ work: 'd001', note: 'Hm.' });
  expect(await refusalOf(send)).toBe('No list for topic 1: a second look is under way.');
  expect(sentTo(primary)).toEqual(first);
  primary.grade(Object.fromEntries(first.map((work) => [work, work === 'd010' ? 'A' : gradeOf(work)])));
  expect(myTopics(campaign, primary)[0]).not.toHaveProperty('secondLooks');
  expect(qrels()).toContain('1 0 d010 2');
  expect(secondLooksView(analyse(secondLooks)).reading).toEqual([
    "Assessors changed 1 of the 3 grades that they looked at for the model's difference, and 0 of the 3 drawn at random.",
  ]);
  send({ size: 100 });
  expect([...first, ...sentTo(primary)].sort()).toEqual(IDS);
});

test('a grade from a page that did not have the list yet stands, but is not the second look', async () => {
  const { send, primary, analyse, qrels, campaign } = await finishedAlone();
  const offline = worklist(campaign, primary, '1');
  send();
  const listed = () => analyse(secondLooks).lists[0].works.find(({ work }) => work === 'd010');
  primary.send({ work: 'd010', grade: 'B', edition: offline.edition });
  expect(qrels()).toContain('1 0 d010 1');
  expect(sentTo(primary)).toContain('d010');
  expect(listed()).toMatchObject({ waiting: true, before: 'B', after: null });
  const { edition, edits } = worklist(campaign, primary, '1');
  expect(edits).toEqual(offline.edits);
  primary.send({ work: 'd010', grade: 'A', edition });
  expect(listed()).toMatchObject({ waiting: false, before: 'B', after: 'A' });
});

test("a model that agrees only by chance casts no doubt on people's agreement", async () => {
  const { analyse } = await finishedAlone(Object.fromEntries(IDS.map((id) => [id, 'B'])));
  expect(analyse(agreement).warnings.filter((warning) => warning.startsWith('Agreement'))).toEqual([
    'Agreement with a model is near chance (kappa below 0.1 on 20 or more works) on topic 1.',
  ]);
});

test('a list follows a hand-over, a renaming and a pairing, and can be undone', async () => {
  const { send, primary, second, campaign, load } = await finishedAlone();
  send();
  const listed = sentTo(primary).sort();
  await undo(campaign);
  expect(sentTo(primary)).toEqual([]);
  await undo(campaign);
  handOver(campaign, { from: primary.name, to: second.name });
  await renameTopic(campaign, '1', '7');
  expect(primary.grade({ d001: 'C' }, '7')).toMatchObject([{ held: 'late' }]);
  expect(sentTo(second, '7').sort()).toEqual(listed);
  await load('pairs', 'ja\ten\na001\td001\n');
  expect(second.works('7').find(({ documents }) => documents.includes('d001'))).toMatchObject({ secondLook: true });
  second.grade({ d001: 'S' }, '7');
  await load('qrels', '7 0 d010 0\n');
  expect(myTopics(campaign, second)).toMatchObject([{ secondLooks: 4 }]);
});

test('topics with two assessors get no list, and a second assessor never sees one', async () => {
  const { send, primary, second, assign } = await finishedAlone();
  send();
  assign(primary, second);
  expect([sentTo(primary), sentTo(second)]).toEqual([[], []]);
  expect(await refusalOf(send)).toContain('two assessors');
  expect(await refusalOf(() => send({ model: primary.name }))).toContain('There is no model "first-assessor"');
});

test('listed documents that are paired later get one look, and it is counted once', async () => {
  const { send, primary, analyse, load } = await finishedAlone();
  const [random] = named(send(), false).filter((work) => gradeOf(work) === 'C');
  await load('pairs', `ja\ten\n${random}\td010\n`);
  const reading = () => secondLooksView(analyse(secondLooks)).reading;
  expect(reading()).toEqual([expect.stringMatching(/^5 works are waiting/)]);
  primary.grade(Object.fromEntries(sentTo(primary).map((work) => [work, 'B'])));
  expect(reading()).toEqual([expect.stringMatching(/changed 3 of the 3 grades .* and 2 of the 2 drawn/)]);
});

test('an export says that second looks are still to come', async () => {
  const { send, attempt } = await finishedAlone();
  send();
  expect(await attempt`export qrels`).toMatchObject({
    status: 0,
    stderr: expect.stringMatching('6 works still to get a second look'),
  });
});
