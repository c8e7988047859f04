import { expect, test } from 'vitest';
import { call } from '../../scripts/harness/client.ts';
import { newCampaign, numbered, runText } from '../support/campaigns.ts';

test('overviews that the server read as it started follow what happens next', async () => {
  const made = newCampaign();
  await made.load('runs', runText('run', Object.fromEntries(numbered(201, 't').map((topic) => [topic, ['a', 'b']]))));
  await made.pool(2);
  const [assessor, organizer] = [made.person('assessor'), made.person('chair', 'organizer')];
  made.assign(assessor);
  const { address, stop } = await made.serve();
  assessor.grade({ a: 'S' }, 't007');
  const mine = await call(address, assessor.token, 'GET /api/my-topics');
  const { topics } = await call(address, organizer.token, 'GET /api/progress');
  expect(mine.filter(({ judged }) => judged > 0).map(({ topic }) => topic.id)).toEqual(['t007']);
  expect(topics.filter(({ final }) => final > 0).map(({ topic }) => topic)).toEqual(['t007']);
  expect([mine.length, topics.length, (await stop()).status]).toEqual([201, 201, 0]);
});
