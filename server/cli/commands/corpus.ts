import type { Command } from 'commander';
import type { Message } from '../../../schema/problems/message.ts';
import { corpusFacts } from '../../../schema/view/corpus.ts';
import { describeCounts } from '../../../schema/view/import-outcome.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import { type ConnectRequest, connectCorpus, disconnectCorpus } from '../../campaign/corpus/connecting.ts';
import { copyMissingTexts } from '../../campaign/corpus/copying.ts';
import { connectionOf, requireConnection } from '../../campaign/corpus/corpus.ts';
import { corpusStatus } from '../../campaign/corpus/corpus-status.ts';
import {
  isOwnTarget,
  type PushRequest,
  pushDocuments,
  rehearsePush,
  type Target,
  targetOf,
} from '../../campaign/corpus/push.ts';
import type { Campaign } from '../../campaign/setup/lifecycle.ts';
import { expandFolders } from '../../formats/decoding/files.ts';
import { Refusal } from '../../ir/refusal.ts';
import { table } from '../../present/views/table.ts';
import { withCampaign, withCampaignIfAny } from '../campaign-file.ts';
import { filesTable, readingLines } from '../files-read.ts';
import { next, note, printJson, warn, withProgress, write } from '../messages.ts';
import { example, listOf, positive, wholeNumber, withColumns, withEncoding, withJson, withTables } from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';

const SAMPLE_URL = 'https://search.example.org:9200';

async function copy(campaign: Campaign) {
  const outcome = await withProgress((progress) =>
    copyMissingTexts(campaign, { again: true, recheck: true, progress }),
  );
  return { ...outcome, notes: [...(outcome.warnings ?? []), ...(outcome.trouble ? [outcome.trouble] : [])] };
}

/** With what the command has just done in front. */
async function printStatus(
  campaign: Campaign,
  flags: OutputFlags,
  { reading = [], warnings = [], ...done }: { reading?: string[]; warnings?: Message[]; [key: string]: unknown } = {},
) {
  const status = await corpusStatus(campaign);
  const { index, texts } = corpusFacts(status);
  const trouble = status.connection?.trouble;
  printResult(
    flags,
    { ...done, ...status, warnings: [...warnings, ...(trouble ? [trouble] : []), ...status.warnings] },
    () => ({
      tables: [table('corpus', 'Corpus', { Item: 'text', Value: 'text' }, [...index, ...texts])],
      reading,
    }),
  );
  return status;
}

async function connect(campaign: Campaign, request: ConnectRequest, flags: OutputFlags): Promise<void> {
  const { sample, warnings } = await connectCorpus(campaign, request);
  const { copied, notes } = await copy(campaign);
  const checked =
    sample.asked > 0
      ? `The index has ${thousands(sample.found)} of a sample of ${plural(sample.asked, 'ID')} from the campaign.`
      : 'The campaign has no runs yet, so none of its IDs could be tried.';
  const reading = [checked, `Copied ${plural(copied, 'text')}.`];
  await printStatus(campaign, flags, {
    sample,
    copied,
    reading,
    warnings: [...warnings, ...notes],
  });
  next('status');
}

type PushFlags = Omit<PushRequest, 'files'> & Partial<Target> & OutputFlags;

async function push(campaign: Campaign | undefined, paths: string[], flags: PushFlags): Promise<void> {
  const request = { ...flags, files: expandFolders(paths) };
  const target = flags.dryRun ? undefined : targetOf(campaign, flags);
  if (!target && !flags.dryRun) throw new Refusal('Say where to push with --url and --index.', 'usage');
  const summary = await withProgress((progress) =>
    target ? pushDocuments(target, { ...request, progress }) : rehearsePush({ ...request, progress }),
  );
  const outcome = target
    ? `${describeCounts({ ...summary, unit: 'document' })} in the index ${target.index}.`
    : `${plural(summary.read, 'document')} read.`;
  printResult(flags, summary, () => ({
    tables: [filesTable(summary.files)],
    reading: [...readingLines(summary.files), outcome],
  }));
  if (!target) return note('Nothing was sent. Leave out --dry-run to push.');
  if (!campaign || !isOwnTarget(campaign, target)) return next(`corpus connect ${target.url} --index ${target.index}`);
  const { warnings } = await connectCorpus(campaign, {
    ...target,
    lang: connectionOf(campaign)?.lang,
    isJustPushed: true,
  });
  const { copied, notes } = await copy(campaign);
  warn([...warnings, ...notes, ...(await corpusStatus(campaign)).warnings]);
  note(
    `The campaign is connected to ${target.index}${copied > 0 ? `, and has copied ${plural(copied, 'text')}` : ''}.`,
  );
  next('corpus status');
}

export function define(command: Command): void {
  const verb = (name: string, description: string, sample = '') =>
    example(command.command(name).description(description), `corpus ${name} ${sample}`.trim());
  example(command, `corpus connect ${SAMPLE_URL} --index neuclir`);

  withTables(
    verb(
      'connect',
      'Use an OpenSearch index as the collection, read-only',
      `${SAMPLE_URL} --index neuclir --id-field docid`,
    ),
  )
    .argument('<url>', "the cluster's address, or several nodes' with commas between")
    .requiredOption('--index <name>', 'an index or an alias')
    .option('--id-field <field>', 'the ID that runs use (default: _id)')
    .option('--title-field <field>', 'or none (default: title or headline, if there is one)')
    .option('--text-field <fields>', 'several are joined (default: text, contents, body or the like)', listOf(String))
    .option('--language-field <field>', 'or none (default: lang or language, if there is one)')
    .option('--lang <language>', 'the language of documents that do not state one')
    .action((url: string, flags: Omit<ConnectRequest, 'url'> & OutputFlags) =>
      withCampaign(command, 'quick', (campaign) => connect(campaign, { ...flags, url }, flags)),
    );

  withColumns(
    withEncoding(
      withTables(
        verb('push', 'Build an OpenSearch index from documents', `corpus/ --url ${SAMPLE_URL} --index news --shards 2`),
      ),
    ),
    'document=key,text=lead+body',
  )
    .argument('<files...>', 'files, folders, or zip or tar archives; - is standard input')
    .option('--url <url>', "the cluster's address, or several nodes' (default: as connected)")
    .option('--index <name>', 'a new index, or one that an earlier push made (default: as connected)')
    .option('--shards <n>', 'for a new index (default: 1)', positive)
    .option('--replicas <n>', 'further copies of each shard (default: 1)', wholeNumber)
    .option('--lang <language>', 'the language of records that do not state one')
    .option('--keep-first', 'of different texts under one ID, keep the first')
    .option('--replace', 'overwrite documents that have another text')
    .option(
      '--patience <seconds>',
      'how long to go on trying while the cluster takes nothing (default: 300)',
      wholeNumber,
    )
    .option('--forget-unfinished', 'give up the files of earlier pushes that did not finish')
    .option('--dry-run', 'read and check the files, and send nothing')
    .action((paths: string[], flags: PushFlags) =>
      withCampaignIfAny(command, (campaign) => push(campaign, paths, flags)),
    );

  withTables(verb('status', 'Show the index, whether it answers, and which texts are still to copy'))
    .option('--missing', 'print only the IDs that are missing from the index, one a line')
    .action((flags: OutputFlags & { missing?: boolean }) =>
      withCampaign(command, 'none', async (campaign) => {
        if (!flags.missing || flags.json) return void (await printStatus(campaign, flags));
        write((await corpusStatus(campaign)).texts.missingIds.map((id) => `${id}\n`).join(''));
      }),
    );

  withTables(verb('copy', 'Copy whatever texts the pooled, found and judged works still lack')).action(
    (flags: OutputFlags) =>
      withCampaign(command, 'quick', async (campaign) => {
        requireConnection(campaign);
        const { copied, trouble, notes } = await copy(campaign);
        if (trouble) throw new Refusal([trouble, `${plural(copied, 'text')} had been copied until then.`]);
        await printStatus(campaign, flags, { copied, warnings: notes, reading: [`Copied ${plural(copied, 'text')}.`] });
      }),
  );

  withJson(verb('disconnect', 'Stop using the index; the texts that were copied stay')).action(
    async (flags: OutputFlags) => {
      const result = await withCampaign(command, 'quick', (campaign) => disconnectCorpus(campaign));
      warn(result.warnings);
      if (flags.json) printJson(result);
      else
        write(
          `Disconnected from ${result.index}. The texts that were copied stay; search now covers only imported documents.\n`,
        );
    },
  );
}
