import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { QrelsRequest } from '../../../schema/api/campaign.ts';
import { plural } from '../../../schema/view/number.ts';
import { exportAnswers } from '../../campaign/exports/answers.ts';
import { exportJudgments } from '../../campaign/exports/judgment-log.ts';
import { exportQrels } from '../../campaign/exports/qrels.ts';
import * as records from '../../campaign/exports/records.ts';
import { buildRelease, writeRelease } from '../../campaign/exports/release.ts';
import type { Campaign } from '../../campaign/setup/lifecycle.ts';
import { releaseReadme } from '../../present/release-readme.ts';
import { withCampaign } from '../campaign-file.ts';
import { printJson, warn, write } from '../messages.ts';
import { choice, example, wholeNumber, withJson } from '../options.ts';
import { WORDING } from '../wording.ts';

/** What `printJson({ works })` would print, a topic at a time. */
function printPoolJson(campaign: Campaign): void {
  const [opening, closing] = ['{\n  "works": [', '\n  ]\n}'];
  let isFirst = true;
  records.eachPooledTopic(campaign, (works) => {
    if (works.length === 0) return;
    write((isFirst ? opening : ',') + JSON.stringify({ works }, null, 2).slice(opening.length, -closing.length));
    isFirst = false;
  });
  if (isFirst) printJson({ works: [] });
  else write(`${closing}\n`);
}

export function define(command: Command): void {
  const part = (name: string, description: string, sample: string) =>
    example(command.command(name).description(description), `export ${name} ${sample}`);
  const partial = ['--partial', 'export what is final, although some works are unjudged or in dispute'] as const;
  example(command, 'export qrels --level rigid > rigid.txt');

  part('qrels', 'Write the final judgments', '--level rigid --lang ja --min-rigid 3 > rigid.ja.txt')
    .addOption(
      choice('--level <level>', '0 or 1 at a level, or the gain (default: graded)', ['rigid', 'relaxed', 'graded']),
    )
    .option('--lang <l,…>', 'only documents in these languages')
    .option('--variant <variant>', 'such as F-I, F-group=NAME or P@10 (default: F)')
    .option('--min-rigid <n>', 'only topics with at least n rigid-relevant documents; 3 is 3-in-S+A', wholeNumber)
    .addOption(
      choice('--format <format>', 'the shape of a line (default: trec)', ['trec', 'ntcir', 'ntcireval', 'sampled']),
    )
    .option(...partial)
    .action(async (request: QrelsRequest) => {
      const { text, warnings } = await withCampaign(command, 'none', (campaign) => exportQrels(campaign, request));
      warn(warnings);
      write(text);
    });
  withJson(part('pool', 'Write each pooled document with its work and sources', '> pool.tsv')).action(
    ({ json }: { json?: boolean }) =>
      withCampaign(command, 'none', (campaign) =>
        json ? printPoolJson(campaign) : records.exportPool(campaign, write),
      ),
  );
  for (const [name, what, list] of [
    ['judgments', 'every judgment event', exportJudgments],
    ['changed-grades', 'each final grade that an import, a pool or an assignment changed', records.exportChangedGrades],
    ['answers', "every model's answers and prompts", exportAnswers],
    ['topics', 'the topics', records.exportTopics],
    ['documents', 'the documents', records.exportDocuments],
  ] as const) {
    withJson(part(name, `Write ${what} as JSON Lines`, `> ${name}.jsonl`)).action(() =>
      withCampaign(command, 'none', (campaign) => list(campaign, write)),
    );
  }
  part('run', 'Write a run, in scoring order', 'bm25 > bm25.txt')
    .argument('<name>')
    .action((name: string) => withCampaign(command, 'none', (campaign) => records.exportRun(campaign, name, write)));
  withJson(part('release', 'Write the whole test collection for publication', 'release-1'))
    .argument('<folder>', 'a new or empty folder')
    .option(...partial)
    .action(async (folder: string, flags: { partial?: boolean; json?: boolean }) => {
      const { files, warnings } = await withCampaign(command, 'quick', (campaign) => {
        const release = buildRelease(campaign, (contents) => releaseReadme(contents, WORDING), flags.partial);
        campaign.confirmRead();
        writeRelease(release.files, folder);
        return release;
      });
      warn(warnings);
      if (flags.json) printJson({ folder, files: [...files.keys()] });
      else write(`Wrote ${plural(files.size, 'file')} to ${/^[./]+$/.test(folder) ? resolve(folder) : folder}.\n`);
    });
}
