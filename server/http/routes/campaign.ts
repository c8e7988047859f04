import type { PoolReport } from '../../../schema/api/pool.ts';
import { withCopiedTexts } from '../../campaign/corpus/copying.ts';
import { campaignProgress } from '../../campaign/monitoring/progress.ts';
import { campaignStatus } from '../../campaign/monitoring/status.ts';
import { buildPool, previewPool } from '../../campaign/pooling/pool.ts';
import { currentPool } from '../../campaign/pooling/pool-report.ts';
import { deepenByHand, stopByHand } from '../../campaign/pooling/steer.ts';
import { editRun, groupRuns, listRuns, renameRun } from '../../campaign/setup/runs.ts';
import { changeScale } from '../../campaign/setup/scale.ts';
import { changeSettings, readSettings } from '../../campaign/setup/settings.ts';
import { dropTopics, listEveryTopic, listTopics, renameTopic, saveTopic } from '../../campaign/setup/topics.ts';
import { withCommands } from '../../present/status.ts';
import { poolView } from '../../present/views/pool.ts';
import { atOnce, type Handlers, inLane, writing } from '../handler.ts';

const viewed = (result: PoolReport) => ({ result, view: poolView(result) });

export const campaignRoutes = {
  'GET /api/status': inLane('organizing', (_, { campaign, wording }) =>
    withCommands(campaignStatus(campaign), wording),
  ),
  'GET /api/progress': inLane('overview', (_, { campaign }) => campaignProgress(campaign)),
  'GET /api/settings': atOnce((_, { campaign }) => readSettings(campaign)),
  'PATCH /api/settings': writing((changes, { campaign, user }) => changeSettings(campaign, changes, user.name)),
  'PUT /api/scale': inLane('organizing', (edit, { campaign, user }) => changeScale(campaign, edit, user.name)),
  'GET /api/topics': inLane('organizing', (_, { campaign }) => listTopics(campaign)),
  'PUT /api/topics': inLane('organizing', (topic, { campaign, user }) => saveTopic(campaign, topic, user.name)),
  'GET /api/topics/all': inLane('organizing', (_, { campaign }) => listEveryTopic(campaign)),
  'POST /api/topics/rename': inLane('writing', ({ from, to }, { campaign, user }) =>
    renameTopic(campaign, from, to, user.name),
  ),
  'POST /api/topics/drop': inLane('organizing', ({ topics }, { campaign, user }) =>
    dropTopics(campaign, topics, true, user.name),
  ),
  'POST /api/topics/restore': inLane('organizing', ({ topics }, { campaign, user }) =>
    dropTopics(campaign, topics, false, user.name),
  ),
  'POST /api/topics/deepen': inLane('organizing', ({ topics }, { campaign, user }) =>
    deepenByHand(campaign, topics, user.name),
  ),
  'POST /api/topics/stop': inLane('organizing', ({ topics }, { campaign, user }) =>
    stopByHand(campaign, topics, user.name),
  ),
  'GET /api/runs': atOnce((_, { campaign }) => listRuns(campaign)),
  'PATCH /api/runs': writing((edit, { campaign, user }) => editRun(campaign, edit, user.name)),
  'POST /api/runs/rename': inLane('writing', ({ from, to }, { campaign, user }) =>
    renameRun(campaign, from, to, user.name),
  ),
  'POST /api/runs/group': inLane('organizing', (grouping, { campaign, user }) =>
    groupRuns(campaign, grouping, user.name),
  ),
  'GET /api/pool': inLane('organizing', (_, { campaign }) => {
    const pool = currentPool(campaign);
    return { pool: pool && viewed(pool) };
  }),
  'POST /api/pool/preview': inLane('organizing', (settings, { campaign }) => viewed(previewPool(campaign, settings))),
  'POST /api/pool': inLane('writing', async (settings, { campaign, user }) =>
    viewed(await withCopiedTexts(campaign, await buildPool(campaign, settings, { who: user.name }))),
  ),
} satisfies Handlers;
