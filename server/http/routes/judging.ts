import type { Entry, SearchRequest } from '../../../schema/api/judging.ts';
import { isConnected } from '../../campaign/corpus/corpus.ts';
import { finishTopic, holdsManyTopics, myTopics } from '../../campaign/judging/my-topics.ts';
import { news } from '../../campaign/judging/news.ts';
import { reconciliation } from '../../campaign/judging/reconciliation.ts';
import { readsWholeTopics, recordEntries, recordOnOpenTopics, requireAuthor } from '../../campaign/judging/record.ts';
import { searchDocuments } from '../../campaign/judging/search.ts';
import { twinsIn } from '../../campaign/judging/twins.ts';
import { worklist, workTexts } from '../../campaign/judging/worklist.ts';
import { deepenTopics } from '../../campaign/pooling/deepen.ts';
import { atOnce, type Handlers, inLane, inTwoSteps, writing } from '../handler.ts';

export const judgingRoutes = {
  'GET /api/my-topics': inTwoSteps(
    (_: undefined, { campaign, user }) => myTopics(campaign, user),
    (_, { campaign, user }, delegate) =>
      delegate.reply(holdsManyTopics(campaign, user) ? 'overview' : 'judging', undefined),
  ),
  'GET /api/worklist': inLane('judging', ({ topic }, { campaign, user }) => {
    // Whoever asks straight after the last grade of a layer must not be told that there is nothing left.
    deepenTopics(campaign, [topic]);
    return worklist(campaign, user, topic);
  }),
  'GET /api/reconciliation': inLane('judging', (input, { campaign, user }) => reconciliation(campaign, user, input)),
  'GET /api/search': inTwoSteps(
    async (input: SearchRequest, { campaign, wording }) => {
      const results = await searchDocuments(campaign, input);
      if (results.trouble) console.error(`warning: a search failed: ${wording.message(results.trouble)}`);
      return results;
    },
    (input, { campaign }, delegate) => delegate.reply(isConnected(campaign) ? 'cluster' : 'judging', input),
  ),
  // Nobody waits for these, so they must not hold up a worklist.
  'GET /api/twins': inLane('analysis', ({ topic }, { campaign, user }) => twinsIn(campaign, user, topic)),
  'GET /api/news': atOnce((input, { campaign, user }) => news(campaign, user, input)),
  'POST /api/works': atOnce(({ works }, { campaign }) => workTexts(campaign, works)),
  'POST /api/finish': writing(({ topic }, { campaign, user }) => finishTopic(campaign, user, topic)),
  'POST /api/judgments': inTwoSteps(
    (entries: Entry[], { campaign, user }) => recordEntries(campaign, user, entries),
    (batch, { campaign, user }, delegate) => {
      requireAuthor(campaign, user, batch);
      return readsWholeTopics(campaign, user, batch)
        ? delegate.reply('judging', batch.entries)
        : campaign.writeSoon(() => recordOnOpenTopics(campaign, user, batch.entries));
    },
  ),
} satisfies Handlers;
