/** Many runs are shared among threads. Each takes the next that nobody has, and the output keeps their order. */
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Message } from '../../schema/problems/message.ts';
import { unpacked } from '../formats/containers/unpack.ts';
import type { InputFile } from '../formats/decoding/files.ts';
import { sum } from '../ir/collections.ts';
import { packageFile } from '../package-root.ts';
import { type EvalOptions, Evaluator } from './evaluate.ts';

export interface EvalJob {
  options: EvalOptions;
  qrels: InputFile;
  zScores?: InputFile;
  runs: InputFile[];
}

export interface SharedJob extends EvalJob {
  /** How many of the runs have been taken. */
  taken: Int32Array;
}

/** A run that fails has no result, nor has an archive of several; the main thread reads it again in its turn. */
export interface Outcome {
  run: number;
  result?: { text: string; warnings: Message[] };
}

/** A thread must start and warm up before it helps, which takes as long as scoring about this much. */
const BYTES_PER_THREAD = 12 * 2 ** 20;
const MOST_THREADS = 4;
const USUAL_PACKING = 4;

function helpersFor({ zScores, runs }: EvalJob): number {
  // A pipe can be read only once.
  const sizeOf = ({ path }: InputFile) => {
    try {
      const stats = statSync(path);
      if (path === '-' || path.startsWith('/dev/') || !stats.isFile()) return NaN;
      return stats.size * (path.endsWith('.gz') ? USUAL_PACKING : 1);
    } catch {
      return NaN;
    }
  };
  if (runs.length < 2 || (zScores && Number.isNaN(sizeOf(zScores)))) return 0;
  const worthwhile = Math.floor(sum(runs.map(sizeOf)) / BYTES_PER_THREAD) || 1;
  return Math.min(worthwhile, runs.length, availableParallelism(), MOST_THREADS) - 1;
}

export async function takeRuns({ runs, taken }: SharedJob, evaluator: Evaluator, deliver: (outcome: Outcome) => void) {
  for (let run = Atomics.add(taken, 0, 1); run < runs.length; run = Atomics.add(taken, 0, 1))
    deliver({ run, result: await evaluator.evaluate(runs[run]!).catch(() => undefined) });
}

async function startHelpers(job: SharedJob, count: number, deliver: (outcome: Outcome) => void) {
  const { Worker } = await import('node:worker_threads');
  return Array.from({ length: count }, () => {
    const thread = new Worker(packageFile('dist', 'eval-thread.js'), { workerData: job });
    // Whatever a failed thread leaves undone falls to the main one.
    thread.on('message', deliver).on('error', () => {});
    return { thread, ended: new Promise((resolve) => thread.once('exit', resolve)) };
  });
}

export async function evaluateRuns(job: EvalJob, write: (text: string) => void, warn: (warnings: Message[]) => void) {
  const shared = { ...job, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Map<number, Outcome>();
  let onComplete = () => {};
  const deliver = (outcome: Outcome) => {
    if (outcomes.set(outcome.run, outcome).size === job.runs.length) onComplete();
  };
  const count = helpersFor(job);
  const helpers = count > 0 ? await startHelpers(shared, count, deliver) : [];
  try {
    const evaluator = new Evaluator(job.options);
    warn(await evaluator.loadQrels(job.qrels));
    if (job.zScores) await evaluator.loadZScores(job.zScores);
    if (count > 0) {
      const qrels = evaluator.packQrels();
      for (const { thread } of helpers) thread.postMessage(qrels);
      const complete = new Promise<void>((resolve) => {
        onComplete = resolve;
      });
      await takeRuns(shared, evaluator, deliver);
      await Promise.race([complete, Promise.all(helpers.map(({ ended }) => ended))]);
    }
    const show = (result: NonNullable<Outcome['result']>) => {
      warn(result.warnings);
      write(result.text);
    };
    for (const [run, file] of job.runs.entries()) {
      const result = outcomes.get(run)?.result;
      if (result) show(result);
      else for await (const each of unpacked([file], job.options)) show(await evaluator.evaluate(each));
    }
  } finally {
    for (const { thread } of helpers) void thread.terminate();
  }
}
