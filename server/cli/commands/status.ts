import type { Command } from 'commander';
import type { BackupStatus } from '../../../schema/api/campaign.ts';
import type { Progress } from '../../../schema/api/people.ts';
import { changeTable } from '../../../schema/view/changed-grade.ts';
import { campaignProgress } from '../../campaign/monitoring/progress.ts';
import { campaignStatus } from '../../campaign/monitoring/status.ts';
import { withCommands } from '../../present/status.ts';
import { depthTable } from '../../present/views/pool.ts';
import { table } from '../../present/views/table.ts';
import { withCampaign } from '../campaign-file.ts';
import { note, warn } from '../messages.ts';
import { example, withTables } from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';
import { WORDING } from '../wording.ts';

const progressTables = ({ topics, assessors, changes, pool }: Progress) => [
  table(
    'topics',
    'Topics',
    {
      Topic: 'text',
      Stage: 'text',
      Works: 'count',
      Final: 'count',
      Disputed: 'count',
      'Cannot judge': 'count',
      Kappa: 'score',
      Assessors: 'text',
      'Deserves an interactive search': 'text',
    },
    topics.map((topic) => [
      topic.topic,
      topic.stage,
      topic.works,
      topic.final,
      topic.disputed,
      topic.cannotJudge,
      topic.kappa,
      topic.seats.map(({ name, judged, works }) => `${name} ${judged}/${works}`).join(', '),
      topic.searchAdvice ?? '',
    ]),
  ),
  table(
    'assessors',
    'Assessors',
    {
      Assessor: 'text',
      Topics: 'count',
      Judged: 'count',
      Of: 'count',
      'Works an hour': 'decimal',
      'Hours left': 'decimal',
    },
    assessors.map(({ name, topics: held, judged, works, worksPerHour, hoursLeft }) => [
      name,
      held,
      judged,
      works,
      worksPerHour,
      hoursLeft,
    ]),
  ),
  ...(pool ? [depthTable(topics.flatMap(({ topic, deepening }) => (deepening ? { topic, ...deepening } : [])))] : []),
  ...changes.map(changeTable),
];

function noteBackup({ succeededAt, failure }: BackupStatus): void {
  if (succeededAt) note(`Last automatic backup: ${succeededAt}`);
  if (failure) warn([`The automatic backup failed at ${failure.at}: ${failure.message}`]);
}

export function define(command: Command): void {
  example(withTables(command), 'status --progress')
    .option('--progress', 'also show each topic and assessor')
    .action((flags: OutputFlags & { progress?: boolean }) =>
      withCampaign(command, 'quick', (campaign) => {
        const status = withCommands(campaignStatus(campaign), WORDING);
        const progress = flags.progress ? campaignProgress(campaign) : undefined;
        const counts = {
          Topics: status.topics,
          Documents: status.documents,
          'Rows in the pair table': status.pairs,
          Runs: status.runs,
          Groups: status.groups,
          Assessors: status.assessors,
          'Pooled works': status.pooled,
          'Final judgments': status.judgments,
          'Not yet judged': status.unjudged,
          'In dispute': status.disputed,
          'Cannot judge': status.cannotJudge,
        };
        printResult(flags, { ...status, progress }, () => ({
          tables: [
            table('counts', status.name, { What: 'text', Count: 'count' }, Object.entries(counts)),
            ...(progress ? progressTables(progress) : []),
          ],
        }));
        noteBackup(status.backup);
        const step = status.steps.find(({ done }) => !done)!;
        note(`Next: ${step.advice} (${step.command})`);
      }),
    );
}
