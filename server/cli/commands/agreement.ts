import type { Command } from 'commander';
import type { AgreementRequest } from '../../../schema/api/analyses.ts';
import { agreement } from '../../campaign/analyses/agreement.ts';
import { agreementView } from '../../present/views/agreement.ts';
import { printAnalysis } from '../analysis.ts';
import { example, withLevel, withTables } from '../options.ts';
import { type OutputFlags, showing } from '../output.ts';

export function define(command: Command): void {
  example(withLevel(withTables(command)), 'agreement --per-topic')
    .option('--per-topic', 'show each topic instead of the totals')
    .option('--measure <measure>', "by which a model's ranking of the runs is compared (default: nDCG@10)")
    .action((flags: AgreementRequest & OutputFlags & { perTopic?: boolean }) =>
      printAnalysis(
        command,
        (snapshot) => agreement(snapshot, flags),
        (result) =>
          showing(agreementView(result), flags, flags.perTopic ? ['per-topic'] : ['pairs', 'confusion', 'models']),
      ),
    );
}
