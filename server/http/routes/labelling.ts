import { secondLooks, sendSecondLooks } from '../../campaign/labelling/second-looks.ts';
import { withSnapshot } from '../../campaign/state/snapshot.ts';
import { secondLooksView } from '../../present/views/second-looks.ts';
import { type Handlers, inLane } from '../handler.ts';

/** No route asks a model: only whoever runs the command line may name a host. */
export const labellingRoutes = {
  'GET /api/second-looks': inLane('organizing', (_, { campaign }) => {
    const result = withSnapshot(campaign, secondLooks);
    return { result, view: secondLooksView(result) };
  }),
  'POST /api/second-looks': inLane('organizing', (input, { campaign, user }) => {
    const result = sendSecondLooks(campaign, input, user.name);
    return { result, view: secondLooksView(result, input.dryRun) };
  }),
} satisfies Handlers;
