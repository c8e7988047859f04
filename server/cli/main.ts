import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { Refusal } from '../ir/refusal.ts';
import { packageFile } from '../package-root.ts';
import { commandWords } from './command-words.ts';
import { warnOfRepeatedFlags } from './repeated-flags.ts';
import { OutputClosed, writeError, writeOutput } from './standard-streams.ts';
import { WORDING } from './wording.ts';

/** Only the command that is run gets loaded. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<{ define(command: Command): void }>]> = {
  demo: ['Serve the demo campaign and print sign-in links', () => import('./commands/demo.ts')],
  init: ['Create a campaign', () => import('./commands/init.ts')],
  import: ['Import topics, documents, pairs, runs, candidates or qrels', () => import('./commands/import.ts')],
  corpus: ['Keep a large collection in OpenSearch', () => import('./commands/corpus.ts')],
  check: ['Check submissions without storing them', () => import('./commands/check.ts')],
  status: ['Show counts, progress and the next step', () => import('./commands/status.ts')],
  settings: [
    'Show or change the name, guidelines, scale, judging order and rules',
    () => import('./commands/settings.ts'),
  ],
  topic: ['List, rename, drop and restore topics', () => import('./commands/topic.ts')],
  history: ['List every change to the campaign', () => import('./commands/history.ts')],
  undo: ['Take back a change', () => import('./commands/undo.ts')],
  run: ['List, edit, group, rename and withdraw runs', () => import('./commands/run.ts')],
  baseline: ["Make runs with the campaign's own retrieval systems", () => import('./commands/baseline.ts')],
  fuse: ['Combine runs into one', () => import('./commands/fuse.ts')],
  pool: ['Build the pool and report it', () => import('./commands/pool.ts')],
  user: ['Manage accounts and sign-in links', () => import('./commands/user.ts')],
  assign: ['Say who judges which topics', () => import('./commands/assign.ts')],
  serve: ['Start the web app', () => import('./commands/serve.ts')],
  label: ['Have a language model label the pooled works', () => import('./commands/label.ts')],
  'second-look': ['Send back the works on which a model differs most', () => import('./commands/second-look.ts')],
  search: ['Search the documents as an assessor would', () => import('./commands/search.ts')],
  export: ['Export qrels, the pool, judgments or a whole release', () => import('./commands/export.ts')],
  agreement: ['Measure agreement between assessors', () => import('./commands/agreement.ts')],
  scores: ['Show the leaderboard', () => import('./commands/scores.ts')],
  study: ['Test the fairness of the collection by reducing its pool', () => import('./commands/study.ts')],
  compare: ['Test differences between runs for significance', () => import('./commands/compare.ts')],
  simulate: ['Replay the judgments under other pooling strategies', () => import('./commands/simulate.ts')],
  report: ["Write the campaign's overview as one HTML page", () => import('./commands/report.ts')],
  eval: ["Score runs against qrels, with trec_eval's flags and output", () => import('./commands/eval.ts')],
  backup: ['Copy the campaign, even while the server runs', () => import('./commands/backup.ts')],
};

const program = new Command('poolbench')
  .description('Pool runs, judge documents, publish qrels and study the collection.')
  .version(JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version)
  .option('--campaign <file>', 'the campaign, one SQLite file (default: campaign.db)')
  .configureOutput({ writeOut: writeOutput, writeErr: writeError })
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see how it is used.')
  .addHelpText('after', '\nExample:\n  poolbench demo')
  .exitOverride();

async function run(): Promise<void> {
  const named = commandWords(process.argv).find((word) => Object.hasOwn(COMMANDS, word));
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === named) (await load()).define(command);
  }
  warnOfRepeatedFlags(program);
  await program.parseAsync();
}

async function fail(thrown: unknown): Promise<void> {
  if (thrown instanceof CommanderError) process.exitCode = thrown.exitCode === 0 ? 0 : 2;
  else if (!(thrown instanceof OutputClosed)) {
    const { explainFault } = await import('../campaign/setup/lifecycle.ts');
    const error = explainFault(thrown, program.opts().campaign ?? 'campaign.db');
    if (!(error instanceof Refusal)) throw error;
    writeError(`error: ${WORDING.message(error.problems)}\n`);
    process.exitCode = error.reason === 'usage' ? 2 : 1;
  }
}

void run().catch(fail);
