import { type Command, Option } from 'commander';
import type { EvalOptions } from '../../eval/evaluate.ts';
import { evaluateRuns } from '../../eval/in-parallel.ts';
import { expandFolders, inputFile } from '../../formats/decoding/files.ts';
import { warn, write } from '../messages.ts';
import {
  choice,
  example,
  positive,
  repeated,
  wholeNumber,
  withColumnsOfBoth,
  withDuplicates,
  withEncoding,
  withHighestGrade,
  withTopicIds,
} from '../options.ts';

interface Flags extends Pick<
  EvalOptions,
  'encoding' | 'sheet' | 'topicIds' | 'keepBestDuplicate' | 'keepHighestGrade' | 'columns'
> {
  query_eval_wanted?: boolean;
  complete_rel_info_wanted?: boolean;
  nosummary?: boolean;
  Judged_docs_only?: boolean;
  level_for_rel: number;
  Max_retrieved_per_topic?: number;
  Number_docs_in_coll?: number;
  Zscore?: string;
  measure?: string[];
  compat?: string;
}

export function define(command: Command): void {
  example(command, 'eval -c -m runid -m map -m ndcg_cut.10 qrels.txt runs/*.gz')
    .argument('<qrels>')
    .argument('<runs...>', 'run files or folders')
    .option('-q, --query_eval_wanted', 'also print each topic')
    .option('-c, --complete_rel_info_wanted', 'average over all judged topics; a missing one scores 0')
    .option('-n, --nosummary', 'leave out the summary')
    .option('-J, --Judged_docs_only', 'drop unjudged documents from the rankings first')
    .addOption(
      new Option('-l, --level_for_rel <n>', 'the least grade that is relevant').argParser(wholeNumber).default(1),
    )
    .option('-M, --Max_retrieved_per_topic <n>', 'use only the top n of each ranking', positive)
    .option('-N, --Number_docs_in_coll <n>', "the collection's size, for utility", wholeNumber)
    .option('-Z, --Zscore <file>', 'print z-scores, from lines of topic, measure, mean and standard deviation')
    .option(
      '-m, --measure <measure>',
      'such as map, P.5,10, ndcg_cut, rbp.p=0.8, Q, xinfAP or all_trec; may be repeated (default: official, or xinfAP and infNDCG for sampled qrels)',
      repeated,
    )
    .addOption(choice('--compat <version>', "give this version of trec_eval's numbers (default: 10)", ['9', '10']));
  withHighestGrade(withColumnsOfBoth(command));
  withDuplicates(withTopicIds(withEncoding(command))).action(async (qrels: string, runs: string[], flags: Flags) => {
    const options: EvalOptions = {
      ...flags,
      measures: flags.measure ?? [],
      version: flags.compat === '9' ? 9 : 10,
      level: flags.level_for_rel,
      perTopic: flags.query_eval_wanted,
      complete: flags.complete_rel_info_wanted,
      noSummary: flags.nosummary,
      judgedOnly: flags.Judged_docs_only,
      collectionSize: flags.Number_docs_in_coll,
      depth: flags.Max_retrieved_per_topic,
    };
    const zScores = flags.Zscore ? inputFile(flags.Zscore) : undefined;
    await evaluateRuns({ options, qrels: inputFile(qrels), zScores, runs: expandFolders(runs) }, write, warn);
  });
}
