import { agreement } from '../../campaign/analyses/agreement.ts';
import { compareRuns } from '../../campaign/analyses/compare.ts';
import { curves, leaderboard } from '../../campaign/analyses/scores.ts';
import { simulate } from '../../campaign/analyses/simulate.ts';
import { analysisChoices, study } from '../../campaign/analyses/study.ts';
import { isJudgedInPart } from '../../campaign/state/judged-in-part.ts';
import { type Snapshot, withSnapshot } from '../../campaign/state/snapshot.ts';
import { Refusal } from '../../ir/refusal.ts';
import { agreementView } from '../../present/views/agreement.ts';
import { compareView } from '../../present/views/compare.ts';
import { contributionTables } from '../../present/views/contributions.ts';
import { recallPrecisionCharts, scoresView } from '../../present/views/scores.ts';
import { simulateView } from '../../present/views/simulate.ts';
import { studyView } from '../../present/views/study.ts';
import { type Handler, type Handlers, inLane, inTwoSteps, unparsed } from '../handler.ts';
import { renderRequestedTable } from '../requested-table.ts';

const analysis = <Input, Reply>(analyse: (snapshot: Snapshot, input: Input) => NoInfer<Reply>): Handler<Input, Reply> =>
  inLane('analysis', (input, { campaign }) => withSnapshot(campaign, (snapshot) => analyse(snapshot, input)));

const viewed = <Result, View>(result: Result, view: (result: Result) => View) => ({ result, view: view(result) });

export const analysisRoutes = {
  'GET /api/analysis-choices': inLane('organizing', (_, { campaign }) => withSnapshot(campaign, analysisChoices)),
  'GET /api/scores': analysis((snapshot, input) =>
    viewed(leaderboard(snapshot, input), (scores) => {
      const view = scoresView(scores);
      if (isJudgedInPart(snapshot)) return view;
      return { ...view, charts: [...view.charts, ...recallPrecisionCharts(curves(snapshot, input))] };
    }),
  ),
  'GET /api/study': analysis((snapshot, input) =>
    viewed(study(snapshot, input), (result) => studyView(result, contributionTables(snapshot, input.level))),
  ),
  'GET /api/compare': analysis((snapshot, input) => viewed(compareRuns(snapshot, input), compareView)),
  'GET /api/simulate': analysis((snapshot, input) => viewed(simulate(snapshot, input), simulateView)),
  'GET /api/agreement': analysis((snapshot, input) => viewed(agreement(snapshot, input), agreementView)),
  'POST /api/tables': unparsed(
    inTwoSteps(renderRequestedTable, (_, { request: { body } }, delegate) => {
      if (!Buffer.isBuffer(body)) throw new Refusal('The body must be a JSON object with a table and a format.');
      return delegate.reply('organizing', body);
    }),
  ),
} satisfies Handlers;
