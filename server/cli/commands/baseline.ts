import { type Command, Option } from 'commander';
import { addBaselines, type NamedBaseline, tagOf, variedSet } from '../../campaign/baselines/add-baselines.ts';
import { baselinesOf } from '../../campaign/baselines/cluster-baselines.ts';
import { withSnapshot } from '../../campaign/state/snapshot.ts';
import { inputFile } from '../../formats/decoding/files.ts';
import { TextSource } from '../../formats/decoding/text-source.ts';
import { readDictionary } from '../../formats/dictionary.ts';
import { writeRun } from '../../formats/runs.ts';
import { readTopics } from '../../formats/topics.ts';
import { Refusal } from '../../ir/refusal.ts';
import { table } from '../../present/views/table.ts';
import { FEEDBACK } from '../../search/feedback.ts';
import { MODEL_NAMES } from '../../search/models.ts';
import { withCampaign } from '../campaign-file.ts';
import { next, warn, withProgress, write } from '../messages.ts';
import {
  choice,
  decimal,
  example,
  fraction,
  positive,
  positiveDecimal,
  repeated,
  withEncoding,
  withTables,
  word,
} from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';

interface Flags extends Omit<NamedBaseline, 'task' | 'topics'>, OutputFlags {
  task?: string;
  topics?: string;
  dictionary?: string[];
  encoding?: string;
  add?: boolean;
  set?: boolean;
  replace?: boolean;
  poolDepth?: number;
}

async function requestOf(flags: Flags): Promise<NamedBaseline> {
  if (!flags.task)
    throw new Refusal(
      'Name the task with --task, such as E-E or default, or add a varied set of runs with --set.',
      'usage',
    );
  const read = <T>(path: string, reader: (source: TextSource) => Promise<T>) =>
    TextSource.read(inputFile(path), flags, async (source) => {
      const result = await reader(source);
      warn(source.warnings);
      return result;
    });
  const topics = flags.topics ? (await read(flags.topics, readTopics)).map(({ topic }) => topic) : undefined;
  return {
    ...flags,
    task: flags.task,
    topics,
    dictionaries: await Promise.all((flags.dictionary ?? []).map((path) => read(path, readDictionary))),
  };
}

export function define(command: Command): void {
  example(
    withEncoding(withTables(command)),
    'baseline --task E-E --fields TD --model bm25 --feedback prf > run.txt',
    'baseline --task E-J --dictionary en-ja.tsv --pairs --add',
    'baseline --set',
  )
    .option('--task <task>', 'such as E-E, E-J or J-JE; default searches all documents')
    .option('--fields <fields>', 'topic fields, of T, D, N and C (default: T)', word)
    .option('--model <model>', `${MODEL_NAMES.join(', ')} (default: bm25)`)
    .option('--k1 <x>', "BM25's k1 (default: 1.2)", decimal)
    .option('--b <x>', "BM25's b (default: 0.75)", fraction)
    .option('--c <x>', "the DFR models' c (default: 1)", positiveDecimal)
    .option('--feedback <method>', Object.keys(FEEDBACK).join(', '))
    .option('--feedback-documents <n>', 'how many documents feed back', positive)
    .option('--feedback-terms <n>', 'how many terms they give', positive)
    .option('--topics <file>', "the topics, translated into the documents' language")
    .option('--dictionary <file>', 'a table whose header names two languages; give two to go through a pivot', repeated)
    .addOption(
      choice('--disambiguation <how>', 'one translation a term, or two as synonyms (default: full)', [
        'full',
        'partial',
      ]),
    )
    .option('--pairs', 'also search through the pair table, and fuse the two: Bounce-and-Throw')
    .option('--depth <n>', 'documents for each topic (default: 1000)', positive)
    .option('--tag <name>', "the run's name", word)
    .option('--add', "add the run to the campaign as the organizers', instead of writing it")
    .addOption(
      new Option('--set', 'add a varied set of runs, for one task or all').conflicts([
        'model',
        'feedback',
        'fields',
        'tag',
        'topics',
        'dictionary',
        'pairs',
        'depth',
      ]),
    )
    .option('--pool-depth <x>', "count new works at this depth (default: the pool's, or 100)", positive)
    .option('--replace', 'overwrite runs of the same name')
    .action((flags: Flags) =>
      withCampaign(command, 'none', async (campaign) => {
        const request = flags.set ? undefined : await requestOf(flags);
        if (request && !flags.add) {
          // The local index is read within the snapshot; a cluster answers after it.
          const { baselines, run } = withSnapshot(campaign, (snapshot) => {
            const baselines = baselinesOf(snapshot);
            return { baselines, run: baselines.run(request) };
          });
          for (const lines of writeRun(tagOf(request), await run)) write(lines);
          return warn([...baselines.warnings]);
        }
        const added = await withProgress((progress) =>
          addBaselines(campaign, (snapshot) => (request ? [request] : variedSet(snapshot, flags.task)), {
            ...flags,
            progress,
          }),
        );
        const rows = added.runs.map(({ run, task, newWorks }) => [run, task, newWorks]);
        const meaning = `New works: in the run's top ${added.depth}, and in that of no other run of the campaign or above it here.`;
        printResult(flags, added, () => ({
          tables: [
            table('baselines', 'Baselines added', { Run: 'text', Task: 'text', 'New works': 'count' }, rows, meaning),
          ],
        }));
        next(`pool --depth ${added.depth}`);
      }),
    );
}
