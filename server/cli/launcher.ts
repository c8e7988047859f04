#!/usr/bin/env node
/** The binary. Loading modules takes as long as scoring a run, so the quick commands come as one compiled script each. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { commandWords } from './command-words.ts';

/** Set by the build. */
declare const QUICK_COMMANDS: string[];

const [command = ''] = commandWords(process.argv);

const PATIENCE = new Map([
  // A study is over before it pays to optimise its many lukewarm functions, or to collect garbage in small steps.
  ['study', '--interrupt-budget=400000 --semi-space-growth-factor=4 --no-incremental-marking'],
  // Each loop covers one chunk or topic, and so ends before code compiled for the middle of it is ready.
  ['eval', '--no-use-osr --semi-space-growth-factor=8 --no-incremental-marking'],
]);

/** Node 20's optimiser and collector otherwise take longer than a short job, or than a thread's first request. */
function tuneEngine(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=400 --no-turbo-loop-peeling --no-parallel-scavenge');
  setFlagsFromString(PATIENCE.get(command) ?? '');
}

// The importers would double the script, and a study of files takes seconds anyway.
const isStudyOfFiles = command === 'study' && process.argv.some((word) => word.startsWith('--qrels'));
if (QUICK_COMMANDS.includes(command) && !isStudyOfFiles) {
  const filename = join(__dirname, `${command}.js`);
  // Another version of Node passes over the compiled code, and compiles the source.
  const cachedData = readFileSync(join(__dirname, `${command}.cache`));
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  // Only now, since compiled code is accepted only under the flags that it was made with.
  tuneEngine();
  script.runInThisContext()(require, filename);
} else {
  tuneEngine();
  void import(pathToFileURL(join(__dirname, 'main.mjs')).href);
}
