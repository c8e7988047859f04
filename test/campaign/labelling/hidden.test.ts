import { expect, test } from 'vitest';
import { buildRelease } from '../../../server/campaign/exports/release.ts';
import { label } from '../../../server/campaign/labelling/label.ts';
import { jsonLines, judgingCampaign, runText } from '../../support/campaigns.ts';
import { appFor } from '../../support/http.ts';
import { modelServer } from '../../support/model-server.ts';

test("a model's labels change nothing that assessors are told, or that is published", async () => {
  const made = await judgingCampaign(['a', 'b', 'c', 'd']);
  const { campaign, primary, second } = made;
  await made.load('documents', jsonLines([{ id: 'unpooled', text: 'The text of another.' }]));
  await made.load('runs', runText('late', { 1: 'unpooled a' }));
  primary.grade({ a: 'S', b: 'C', c: 'C', d: 'B' });
  second.grade({ a: 'S', b: 'A', c: 'C', d: 'B' });
  for (const person of [primary, second]) person.finish();
  const { call } = await appFor(made);
  const topic = { topic: '1' };
  const routes = {
    'GET /api/me': {},
    'GET /api/reconciliation': topic,
    'GET /api/my-topics': {},
    'GET /api/worklist': topic,
    'GET /api/twins': topic,
    'GET /api/search': { q: 'text' },
    'POST /api/works': { works: ['a', 'unpooled'] },
  };
  const told = async () => {
    const replies = [];
    for (const person of [primary, second])
      for (const [route, input] of Object.entries(routes)) {
        const { statusCode, body } = await call(person, route, input);
        expect(statusCode).toBe(200);
        // It counts the campaign's changes, of whatever kind.
        replies.push(body.replace(/"textStamp":\d+/, ''));
      }
    return [replies, made.qrels({ partial: true }), buildRelease(campaign, JSON.stringify, true)];
  };
  const before = await told();
  const { endpoint } = await modelServer((_, n) => 'SABC'[n % 4]);
  expect(await label(campaign, { endpoint, model: 'm', depth: 2 })).toMatchObject({ labelled: 5 });
  expect(await told()).toEqual(before);
});
