import type { Command } from 'commander';
import { withCopiedTexts } from '../../campaign/corpus/copying.ts';
import { listPeople } from '../../campaign/people/accounts.ts';
import { buildPool, previewPool } from '../../campaign/pooling/pool.ts';
import type { Campaign } from '../../campaign/setup/lifecycle.ts';
import { poolView } from '../../present/views/pool.ts';
import { withCampaign } from '../campaign-file.ts';
import { next, note, withProgress } from '../messages.ts';
import { example, type PoolFlags, poolSettings, positive, withPoolSettings, withTables } from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';

function wayToJudge(campaign: Campaign): string {
  const assessors = listPeople(campaign).filter(({ role }) => role === 'assessor');
  return assessors.length === 0 ? 'user add NAME --role assessor, then poolbench assign' : 'status';
}

export function define(command: Command): void {
  command.requiredOption('--depth <x>', 'how many documents to take from each run', positive);
  example(
    withTables(withPoolSettings(command)),
    'pool --depth 100 --min-depth 70 --step 10 --max-size 2200 --runs-per-group 2',
    'pool --depth 100 --min-depth 10 --step 10 --min-yield 0.05',
    'pool --depth 100 --sample 10:1,100:0.2',
  )
    .option('--dry-run', 'report the pool without storing it')
    .action((flags: PoolFlags & OutputFlags & { dryRun?: boolean }) =>
      withCampaign(command, 'quick', async (campaign) => {
        const settings = poolSettings(flags);
        const report = flags.dryRun
          ? previewPool(campaign, settings)
          : await withProgress(async (progress) =>
              withCopiedTexts(campaign, await buildPool(campaign, settings, { progress }), progress),
            );
        printResult(flags, report, () => poolView(report));
        if (flags.dryRun) note('Nothing was stored. Leave out --dry-run to build this pool.');
        else next(report.unjudged > 0 ? wayToJudge(campaign) : 'study');
      }),
    );
}
