import type { Command } from 'commander';
import type { SecondLookRequest } from '../../../schema/api/second-looks.ts';
import { secondLooks, sendSecondLooks, USUAL_SIZE } from '../../campaign/labelling/second-looks.ts';
import { Refusal } from '../../ir/refusal.ts';
import { secondLooksView } from '../../present/views/second-looks.ts';
import { printAnalysis } from '../analysis.ts';
import { withCampaign } from '../campaign-file.ts';
import { note } from '../messages.ts';
import { example, listOf, once, upTo, withTables } from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';

export function define(command: Command): void {
  example(withTables(command), 'second-look --model NAME --dry-run', 'second-look')
    .option('--model <name>', 'send back where this model differs most; without it, show how the lists stand', once)
    .option('--topics <t,…>', 'only these topics', listOf(String))
    .option(
      '--size <n>',
      `works in each topic's list, half of them or more random (default: ${USUAL_SIZE})`,
      upTo(10_000),
    )
    .option('--dry-run', 'show the lists without sending them')
    .action(async (flags: Partial<SecondLookRequest> & OutputFlags) => {
      const { model, topics, size, dryRun } = flags;
      if (model === undefined) {
        if (topics || size || dryRun) throw new Refusal('--topics, --size and --dry-run go with --model.', 'usage');
        return printAnalysis(command, secondLooks, secondLooksView);
      }
      if (size === 1) throw new Refusal('A list needs two works or more, so that one can be random.', 'usage');
      const result = await withCampaign(command, 'quick', (campaign) => sendSecondLooks(campaign, { ...flags, model }));
      printResult(flags, result, () => secondLooksView(result, dryRun));
      if (dryRun) note('Nothing was sent. Leave out --dry-run to send these lists.');
    });
}
