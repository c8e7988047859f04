import { recordEntries } from '../../campaign/judging/record.ts';
import { workTexts } from '../../campaign/judging/worklist.ts';
import { type Routes, route } from '../context.ts';

export const judgingRoutes: Routes = (app, { campaign, lanes: { judging } }) => {
  route(app, 'GET /api/my-topics', (_, { user }) => judging.run('myTopics', user));
  route(app, 'GET /api/worklist', ({ topic }, { user }) => judging.run('worklist', user, topic));
  route(app, 'GET /api/reconciliation', ({ topic }, { user }) => judging.run('reconciliation', user, topic));
  route(app, 'GET /api/search', (request) => judging.run('searchDocuments', request));
  route(app, 'POST /api/works', ({ works }) => workTexts(campaign, works));
  route(app, 'POST /api/judgments', (batch, { user }) =>
    campaign.writeSoon(() => recordEntries(campaign, user, batch)),
  );
};
