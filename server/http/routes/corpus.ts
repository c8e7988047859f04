import { disconnectCorpus } from '../../campaign/corpus/connecting.ts';
import { copyMissingTexts } from '../../campaign/corpus/copying.ts';
import { requireConnection } from '../../campaign/corpus/corpus.ts';
import { corpusStatus } from '../../campaign/corpus/corpus-status.ts';
import { Refusal } from '../../ir/refusal.ts';
import { type Handlers, inLane, inTwoSteps } from '../handler.ts';

/** None of these takes an address: only the operator names a host. */
export const corpusRoutes = {
  'GET /api/corpus': inLane('cluster', (_, { campaign }) => corpusStatus(campaign)),
  'POST /api/corpus/copy': inTwoSteps(
    async (_: undefined, { campaign, progress }) => {
      requireConnection(campaign);
      const { trouble } = await copyMissingTexts(campaign, { again: true, progress });
      if (trouble) throw new Refusal(trouble, 'busy');
    },
    (_, { jobs }, delegate) => jobs.start((progress) => delegate.run('cluster', undefined, progress).then(() => ({}))),
  ),
  'POST /api/corpus/disconnect': inLane('organizing', (_, { campaign, user }) => disconnectCorpus(campaign, user.name)),
} satisfies Handlers;
