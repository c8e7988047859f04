import type { Status, Step } from '../../../schema/api/campaign.ts';
import type { PoolSettings } from '../../../schema/api/pool.ts';
import { plural } from '../../../schema/view/number.ts';
import { count, sum } from '../../ir/collections.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isConnected } from '../../store/corpus.ts';
import { pairedWorks } from '../../store/pairs.ts';
import { readSettings } from '../../store/settings.ts';
import { importedTopics } from '../../store/topics.ts';
import { countTexts, textWarnings, wantedDocuments } from '../corpus/wanted-texts.ts';
import { stalePoolWarnings } from '../pooling/pool-report.ts';
import { backupStatus } from '../setup/backups.ts';
import { collectionCounts } from '../state/collection.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { describeConflicts, describeEmptyRigidLevel, emptyTally, tallyTopic } from '../state/tally.ts';
import { loadTopic } from '../state/topic-state.ts';

export type CampaignStatus = Omit<Status, 'steps'> & { steps: Omit<Step, 'command'>[]; pool: PoolSettings | undefined };

export const campaignStatus = (campaign: Campaign): CampaignStatus =>
  withSnapshot(campaign, (snapshot) => {
    const tally = emptyTally();
    for (const topic of snapshot.topicsWithWork) tallyTopic(loadTopic(snapshot, topic), tally);
    const { runs, pool } = snapshot;
    const documents = sum(collectionCounts(campaign).values());
    const assessors = count(snapshot.accounts.values(), ({ role }) => role === 'assessor');
    const warnings = stalePoolWarnings(snapshot);
    const open = tally.unjudged + tally.disputed + tally.cannotJudge;
    const judged = tally.final > 0 && open + tally.dueToDeepen === 0;
    const step = (name: Step['step'], done: boolean, advice: string) => ({ step: name, done, advice });
    const steps = [
      step('topics', importedTopics(campaign).length > 0 || judged, 'Import the topics.'),
      step('documents', documents > 0 || judged, 'Import the documents, and the pair table if there is one.'),
      step('runs', runs.length > 0, 'Import the runs, or add baselines.'),
      step('pool', pool !== undefined && warnings.length === 0, 'Build the pool.'),
      step('people', assessors > 0 || judged, 'Add assessors and send them their links.'),
      step('assign', tally.works > 0 && tally.assigned === tally.unjudged, 'Assign the topics.'),
      step('judge', judged, open > 0 ? `Judge and reconcile: ${plural(open, 'work')} to go.` : 'Judge and reconcile.'),
      step('release', false, 'Export the qrels or the whole release.'),
    ];
    return {
      name: readSettings(campaign).name,
      topics: snapshot.topics.length,
      documents,
      pairs: pairedWorks(campaign),
      runs: runs.length,
      groups: new Set(runs.map(({ group }) => group)).size,
      tasks: snapshot.tasks,
      languages: snapshot.languages,
      assessors,
      pooled: tally.pooled,
      judgments: tally.final,
      unjudged: tally.unjudged,
      disputed: tally.disputed,
      cannotJudge: tally.cannotJudge,
      warnings: [
        ...warnings,
        ...(isConnected(campaign) ? textWarnings(countTexts(campaign, wantedDocuments(snapshot).keys())) : []),
        ...describeConflicts(tally),
        ...(judged ? describeEmptyRigidLevel(snapshot.scale, tally.labels) : []),
      ],
      steps,
      pool: pool?.settings,
      backup: backupStatus(campaign),
    };
  });
