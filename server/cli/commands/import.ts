import type { Command } from 'commander';
import type { ImportOptions, ImportSummary } from '../../../schema/api/imports.ts';
import { changedGradesLine } from '../../../schema/view/changed-grade.ts';
import { describeCounts, describeProspects, mappingTable } from '../../../schema/view/import-outcome.ts';
import { copyMissingTexts } from '../../campaign/corpus/copying.ts';
import { IMPORTS } from '../../campaign/imports/index.ts';
import { currentPoolSettings } from '../../campaign/pooling/pool-report.ts';
import { expandFolders, inputFile } from '../../formats/decoding/files.ts';
import { withCampaign } from '../campaign-file.ts';
import { filesTable, readingLines } from '../files-read.ts';
import { next, note, withProgress } from '../messages.ts';
import {
  choice,
  example,
  withColumns,
  withDuplicates,
  withEncoding,
  withHighestGrade,
  withTables,
  withTopicIds,
} from '../options.ts';
import { isData, type OutputFlags, printResult } from '../output.ts';
import { poolCommand } from '../wording.ts';

const SAMPLE_COLUMNS: Record<keyof typeof IMPORTS, string> = {
  topics: 'topic=qid,title=2',
  documents: 'document=key,text=lead+body',
  pairs: 'ja=1,en=2',
  runs: 'topic=qid,document=2,score=sim',
  candidates: 'topic=qid,document=2',
  qrels: 'topic=query_id,document=2,grade=label',
};

/** These can add to the documents whose texts a campaign copies from its index. */
const WANT_TEXTS = ['pairs', 'candidates', 'qrels'];

function summaryView(summary: ImportSummary, flags: OutputFlags) {
  const { files, detail, finalGradesChanged, topicMapping, dryRun } = summary;
  return {
    tables: [filesTable(files), ...(topicMapping.length > 0 && !isData(flags) ? [mappingTable(summary)] : [])],
    reading: [
      ...readingLines(files),
      `${describeCounts(summary)}${detail ? ` (${detail})` : ''}.`,
      ...(dryRun ? describeProspects(summary) : changedGradesLine(finalGradesChanged)),
    ],
  };
}

export function define(command: Command): void {
  const kind = (name: keyof typeof IMPORTS, description: string, sample: string, nextStep?: string) => {
    const own = command
      .command(name)
      .description(description)
      .argument('<files...>', 'files, folders, or zip or tar archives; - is standard input');
    return example(
      withColumns(withEncoding(withTables(own)), SAMPLE_COLUMNS[name]).option(
        '--dry-run',
        'say what would be added and changed, and store nothing',
      ),
      `import ${name} ${sample}`,
    ).action(async (paths: string[], flags: ImportOptions & OutputFlags & { meta?: string }) => {
      const request = { ...flags, files: expandFolders(paths), meta: flags.meta ? inputFile(flags.meta) : undefined };
      let advice = nextStep;
      const summary = await withCampaign(own, 'quick', (campaign) =>
        withProgress(async (progress) => {
          const imported = await IMPORTS[name](campaign, { ...request, progress });
          if (!flags.dryRun && WANT_TEXTS.includes(name)) {
            const { trouble } = await copyMissingTexts(campaign, { isIncidental: true, progress });
            if (trouble)
              imported.warnings.push(trouble, 'Their texts were not copied. Run "poolbench corpus copy" later.');
          }
          advice ??= poolCommand(currentPoolSettings(campaign));
          return imported;
        }),
      );
      printResult(flags, summary, () => summaryView(summary, flags));
      if (flags.dryRun) note('Nothing was stored. Leave out --dry-run to import.');
      else next(advice!);
    });
  };
  const language = ['--lang <language>', 'the language of records that do not state one'] as const;
  const keepFirst = ['--keep-first', 'of different texts under one ID, keep the first'] as const;
  const matchTitles = ['--match-titles', "the file gives each topic's title instead of its ID"] as const;
  example(command, 'import runs submissions/ --meta runs.tsv');
  withTopicIds(
    kind('topics', 'Import topics', 'topics.txt --lang en', 'import documents FILE, or poolbench import runs FOLDER'),
  )
    .option(...language)
    .option(...keepFirst)
    .option('--replace', 'overwrite topics that have another text');
  kind('documents', 'Import documents and index them', 'corpus/ --lang ja', 'status')
    .option(...language)
    .option(...keepFirst)
    .option('--pooled-only', 'keep only the pooled works')
    .option('--replace', 'overwrite documents that have another text');
  kind('pairs', 'Import the table of paired documents', 'pairs.tsv', 'status').option(
    '--replace',
    'replace the whole table',
  );
  withDuplicates(withTopicIds(kind('runs', 'Import runs', 'submissions/ --meta runs.tsv')))
    .option('--meta <file>', 'a table with the columns run and any of group, task, priority, fields, file')
    .option('--meta-columns <mapping>', 'which column of that table is which, such as run=1,group=team')
    .option(...matchTitles)
    .addOption(
      choice('--name-by <what>', 'name each run by its last column or by its file (default: tag)', ['tag', 'file']),
    )
    .option('--group <group>', 'the group of these runs')
    .option('--task <task>', 'the task of these runs, such as J-E')
    .option('--replace', 'overwrite runs of the same name');
  withTopicIds(kind('candidates', 'Import documents found by searching', 'found.tsv --source interactive', 'status'))
    .option(...matchTitles)
    .addOption(
      choice('--source <search>', 'which search found them', ['preliminary', 'interactive']).makeOptionMandatory(),
    );
  withHighestGrade(
    withTopicIds(
      kind(
        'qrels',
        "Import final judgments, or one assessor's or model's",
        'cranqrel --grade-map 1=S,2=A,3=B,4=B,-1=C',
        'scores',
      ),
    ),
  )
    .option(...matchTitles)
    .option('--assessor <name>', "store them as this person's grades")
    .option('--model', "the assessor is a model: its labels are compared with people's, and are never final")
    .option('--grade-map <map>', "what the file's values mean, such as 1=S,2=A")
    .option('--replace', 'supersede earlier grades that differ');
}
