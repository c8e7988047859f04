/** Where the threads that help `eval` start. The main one reads the qrels meanwhile, and sends them. */
import { parentPort, workerData } from 'node:worker_threads';
import { Evaluator, type PackedQrels } from './evaluate.ts';
import { type SharedJob, takeRuns } from './in-parallel.ts';

const job: SharedJob = workerData;
const evaluator = new Evaluator(job.options);

parentPort!.once('message', async (qrels: PackedQrels) => {
  evaluator.adoptQrels(qrels);
  if (job.zScores) await evaluator.loadZScores(job.zScores);
  await takeRuns(job, evaluator, (outcome) => parentPort!.postMessage(outcome));
});
