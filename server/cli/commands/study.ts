import { basename } from 'node:path';
import type { Command } from 'commander';
import type { StudyRequest } from '../../../schema/api/analyses.ts';
import type { CampaignFiles } from '../../campaign/analyses/campaign-of-files.ts';
import { namesVariants, study } from '../../campaign/analyses/study.ts';
import { type Campaign, openCampaign } from '../../campaign/setup/lifecycle.ts';
import { withSnapshot } from '../../campaign/state/snapshot.ts';
import { Refusal } from '../../ir/refusal.ts';
import { CONTRIBUTION_TABLES, contributionData, contributionTables } from '../../present/views/contributions.ts';
import { longTables, STUDY_TABLES, studyData, studyReading, studyTables } from '../../present/views/study.ts';
import { campaignPath, closing } from '../campaign-file.ts';
import { warn, withProgress } from '../messages.ts';
import * as options from '../options.ts';
import { isData, type OutputFlags, printResult } from '../output.ts';

interface Flags extends StudyRequest, OutputFlags, Partial<CampaignFiles>, Partial<options.PoolFlags> {
  table?: string[];
}

const TABLES = [...CONTRIBUTION_TABLES, ...STUDY_TABLES, 'long'];

async function campaignFor(command: Command, flags: Flags): Promise<Campaign> {
  const { qrels, runs, depth, meta, pairs, scale, gradeMap } = flags;
  if (
    [
      qrels,
      runs,
      meta,
      pairs,
      scale,
      gradeMap,
      ...Object.values(options.poolSettings({ ...flags, depth: depth! })),
    ].every((flag) => flag === undefined)
  ) {
    return openCampaign(campaignPath(command)).keepFewPages();
  }
  if (!qrels || !runs || !depth)
    throw new Refusal(
      "A study of files needs --qrels, --runs and --depth. A campaign's study uses its own pool.",
      'usage',
    );
  const { campaignOfFiles } = await import('../../campaign/analyses/campaign-of-files.ts');
  const { campaign, warnings } = await withProgress((progress) =>
    campaignOfFiles({ ...flags, qrels, runs }, options.poolSettings({ ...flags, depth }), progress),
  );
  warn(warnings);
  return campaign;
}

function tablesWanted(flags: Flags): string[] {
  if (flags.table) return flags.table;
  if (flags.json) return [];
  if (isData(flags)) return ['long'];
  return [...(namesVariants(flags) ? [] : CONTRIBUTION_TABLES), 'rankings', 'left-out', 'summary', 'conclusions'];
}

export function define(command: Command): void {
  options.example(
    command,
    'study --leave-out group --measure nDCG@10',
    'study --variant F-I --variant P@10 --task J-J',
    'study --qrels qrels.txt --runs runs/ --meta runs.tsv --depth 100',
  );
  options
    .withTables(options.withFilling(options.withRunFilter(options.withScope(command))))
    .option(
      '--variant <variant>',
      'F-I, F-group=G, F-run=R, F-task=T, F-expansion, P, P:task=T, P:direct, P@k, F:assessor=A or F:model=M; may be repeated',
      options.repeated,
    )
    .option(
      '--leave-out <what>',
      'one variant for each group, run or task',
      options.listOf(options.oneOf(['group', 'run', 'task'])),
    )
    .option('--measure <measure>', options.MEASURE_HELP)
    .addOption(options.meanOption())
    .option('--table <t,…>', `which tables to show: ${TABLES.join(', ')}`, options.listOf(options.oneOf(TABLES)))
    .optionsGroup('With no campaign file:')
    .option('--qrels <file>', 'the judgments')
    .option('--runs <files...>', 'run files or folders')
    .option('--meta <file>', "the runs' groups, tasks and priorities")
    .option('--pairs <file>', 'the pair table')
    .option('--scale <file>', 'the grade scale (default: S/A/B/C)')
    .option('--grade-map <map>', "what the qrels' values mean, such as 1=S,2=A")
    .option('--depth <x>', "the pool's depth", options.positive);
  options.withHighestGrade(options.withColumnsOfBoth(command));
  options
    .withDuplicates(options.withTopicIds(options.withEncoding(options.withPoolSettings(command))))
    .action(async (flags: Flags) =>
      closing(await campaignFor(command, flags), (campaign) =>
        withSnapshot(campaign, (snapshot) => {
          const fillWith = flags.qrels && flags.fillWith ? basename(flags.fillWith) : flags.fillWith;
          const result = study(snapshot, { ...flags, fillWith });
          const wanted = tablesWanted(flags);
          const [contributions, ownTables] =
            flags.json || isData(flags) ? [contributionData, studyData] : [contributionTables, studyTables];
          const tables = [
            ...(wanted.some((id) => CONTRIBUTION_TABLES.includes(id))
              ? contributions(snapshot, flags.level).filter(({ id }) => wanted.includes(id))
              : []),
            ...ownTables(result, wanted),
            ...(wanted.includes('long') ? longTables(result) : []),
          ];
          printResult(flags, flags.table ? { ...result, tables } : result, () => ({
            tables,
            reading: studyReading(result),
          }));
        }),
      ),
    );
}
