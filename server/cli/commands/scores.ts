import type { Command } from 'commander';
import type { ScoresRequest } from '../../../schema/api/analyses.ts';
import { leaderboard } from '../../campaign/analyses/scores.ts';
import { perTopicTables, plainScores, scoresView } from '../../present/views/scores.ts';
import { printAnalysis } from '../analysis.ts';
import {
  example,
  listOf,
  MEASURE_HELP,
  meanOption,
  withFilling,
  withRunFilter,
  withScope,
  withTables,
} from '../options.ts';
import { isData, type OutputFlags } from '../output.ts';

export function define(command: Command): void {
  example(
    withTables(withFilling(withRunFilter(withScope(command)))),
    'scores --task J-J --measure AP --measure nDCG@10 --level rigid',
  )
    .option('--measure <measure>', `${MEASURE_HELP}; may be repeated`, listOf(String))
    .addOption(meanOption())
    .option('--per-topic', "also show each topic's scores")
    .action((flags: ScoresRequest & OutputFlags) =>
      printAnalysis(
        command,
        (snapshot) => leaderboard(snapshot, flags),
        (scores) =>
          isData(flags)
            ? { tables: flags.perTopic ? perTopicTables(scores) : plainScores(scores), charts: [], reading: [] }
            : scoresView(scores),
      ),
    );
}
