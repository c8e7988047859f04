import type { Command } from 'commander';
import type { SimulateRequest } from '../../../schema/api/analyses.ts';
import { simulate } from '../../campaign/analyses/simulate.ts';
import { STRATEGIES } from '../../ir/strategies.ts';
import { simulateView } from '../../present/views/simulate.ts';
import { printAnalysis } from '../analysis.ts';
import {
  choice,
  example,
  fraction,
  listOf,
  MEASURE_HELP,
  oneOf,
  positive,
  wholeNumber,
  withRunFilter,
  withScope,
  withTables,
} from '../options.ts';

export function define(command: Command): void {
  example(
    withTables(withRunFilter(withScope(command))),
    'simulate --budget 50,100,200 --strategy depth,maxmean',
    'simulate --strategy depth,yield --min-yield 0.05',
  )
    .option('--measure <measure>', MEASURE_HELP)
    .option(
      '--strategy <s,…>',
      'depth, mtf, maxmean or yield (default: the first three)',
      listOf(oneOf([...Object.keys(STRATEGIES), 'yield'])),
    )
    .option('--min-yield <share>', 'for yield: the share of a layer that must be relevant (default: 0.05)', fraction)
    .option('--min-depth <x>', 'for yield: where a topic starts (default: one step)', positive)
    .option('--step <n>', "for yield: a layer's depth (default: a tenth of the pool's)", positive)
    .option(
      '--budget <n,…>',
      'judgments for each topic (default: round numbers up to the largest pool)',
      listOf(positive),
    )
    .addOption(
      choice('--unjudged <how>', 'a work never judged costs a judgment, or is skipped (default: nonrelevant)', [
        'nonrelevant',
        'skip',
      ]),
    )
    .option('--seed <n>', 'breaks ties between runs (default: 1)', wholeNumber)
    .action((flags: SimulateRequest) => printAnalysis(command, (snapshot) => simulate(snapshot, flags), simulateView));
}
