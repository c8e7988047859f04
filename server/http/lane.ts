import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { RouteName } from '../../schema/api/routes.ts';
import { type JobListener, SILENT } from '../campaign/monitoring/job-progress.ts';
import type { User } from '../campaign/people/accounts.ts';
import { Refusal } from '../ir/refusal.ts';
import { packageFile } from '../package-root.ts';
import type { ReplyForm } from './replies.ts';
import type { Chore } from './upkeep.ts';

export interface Call {
  /** Whose work it is. */
  name: RouteName | Chore;
  task?: unknown;
  user?: User;
  /** Asks for the result as the bytes of a reply. */
  form?: ReplyForm;
}

export type Outcome =
  | { result: unknown }
  | { refusal: Pick<Refusal, 'problems' | 'reason'> }
  | { crash: string }
  | { progress: { message: string; fraction: number | null } };

/** A worker thread with its own connection to the campaign, doing one thing at a time. */
export class Lane {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  run(call: Call, progress: JobListener = SILENT): Promise<unknown> {
    const result = this.queue.then(() => this.call(call, progress));
    this.queue = result.catch(() => {});
    return result;
  }

  private call(call: Call, progress: JobListener): Promise<unknown> {
    this.worker ??= new Worker(packageFile('dist', 'worker.mjs'), { workerData: this.path }).on('error', () => {
      this.worker = undefined;
    });
    const { worker } = this;
    return new Promise((resolve, reject) => {
      const hear = (outcome: Outcome) => {
        if ('progress' in outcome) return progress(outcome.progress.message, outcome.progress.fraction);
        worker.off('message', hear).off('error', reject);
        if ('result' in outcome) resolve(outcome.result);
        else if ('refusal' in outcome) reject(new Refusal(outcome.refusal.problems, outcome.refusal.reason));
        else reject(new Error(outcome.crash));
      };
      worker.on('message', hear).once('error', reject).postMessage(call);
    });
  }

  /** After the work already asked for. */
  async close(): Promise<void> {
    await this.queue;
    if (!this.worker) return;
    this.worker.postMessage('close');
    await once(this.worker, 'exit');
  }
}

/** Several lanes for work that mostly waits on another machine. A thread starts only when the others are busy. */
export class LaneGroup {
  private readonly lanes: { lane: Lane; calls: number }[];

  constructor(path: string, size: number) {
    this.lanes = Array.from({ length: size }, () => ({ lane: new Lane(path), calls: 0 }));
  }

  run(call: Call, progress?: JobListener): Promise<unknown> {
    const freest = this.lanes.reduce((best, each) => (each.calls < best.calls ? each : best));
    freest.calls++;
    return freest.lane.run(call, progress).finally(() => freest.calls--);
  }

  async close(): Promise<void> {
    await Promise.all(this.lanes.map(({ lane }) => lane.close()));
  }
}
