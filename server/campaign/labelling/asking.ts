/** Puts questions to an endpoint, several at once, and stops when going on would be pointless. */
import { setTimeout as sleep } from 'node:timers/promises';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { range } from '../../ir/collections.ts';
import type { ChatEndpoint, Completion, Failure } from '../../system/chat.ts';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
const LONGEST_WAIT_MS = 15 * 60_000;

/** Of one request: after errors, and after being told to slow down. */
const MOST_TRIES = { passing: 5, limited: 12 };
const MOST_FAILURES_IN_A_ROW = 5;

export class Asking {
  /** Why nothing more is sent, once that is so. */
  stopped: Message | undefined;
  private readonly stopping = new AbortController();
  /** A rate limit is the account's, so it holds back every request. */
  private notBefore = 0;
  private failuresInARow = 0;
  private answered = 0;
  private wasReached = false;

  constructor(
    private readonly endpoint: ChatEndpoint,
    private readonly onWait: (why: string, ms: number) => void,
  ) {}

  /** Requests that are on their way are still awaited, since they are paid for. */
  stop(why: Message): void {
    this.stopped ??= why;
    this.stopping.abort();
  }

  private async pauseUntil(time: number): Promise<void> {
    const left = () => Math.max(time, this.notBefore) - performance.now();
    while (!this.stopped && left() > 0)
      await sleep(left(), undefined, { signal: this.stopping.signal }).catch(() => {});
  }

  private reasonToStop({ kind, why, waitMs = 0 }: Failure, tries: number): Message | undefined {
    const { host } = this.endpoint;
    if (kind === 'unauthorized') return problem('key-refused', { host, why });
    if (kind === 'fatal') return problem('request-refused', { host, why });
    if (kind === 'unreachable' && (!this.wasReached || tries >= MOST_TRIES.passing))
      return `${host} cannot be reached: ${why}.`;
    if (waitMs > LONGEST_WAIT_MS) return `${host} asks for a wait of ${Math.ceil(waitMs / 60_000)} minutes: ${why}.`;
    if (kind === 'limited' && tries >= MOST_TRIES.limited) return `${host} keeps limiting the rate: ${why}.`;
    return undefined;
  }

  /** Undefined where it stopped before there was an outcome. */
  async ask(request: object): Promise<Completion | Failure | undefined> {
    const tries = { passing: 0, limited: 0 };
    let { answered } = this;
    for (let retryAt = 0; ;) {
      await this.pauseUntil(retryAt);
      if (this.stopped) return undefined;
      const outcome = await this.endpoint.ask(request);
      this.wasReached ||= outcome.kind !== 'unreachable';
      if (outcome.kind === 'answered') {
        this.failuresInARow = 0;
        this.answered++;
        return outcome;
      }
      const { kind, why, waitMs } = outcome;
      // A limit that lets other requests through is no reason to give up, or to wait longer.
      if (this.answered > answered) tries.limited = 0;
      answered = this.answered;
      const tried = ++tries[kind === 'limited' ? kind : 'passing'];
      const reason = this.reasonToStop(outcome, tried);
      if (reason) {
        this.stop(reason);
        return undefined;
      }
      if (kind === 'failed' || tries.passing === MOST_TRIES.passing) {
        if (++this.failuresInARow >= MOST_FAILURES_IN_A_ROW)
          this.stop(`${MOST_FAILURES_IN_A_ROW} works in a row failed at ${this.endpoint.host}, the last so: ${why}.`);
        return outcome;
      }
      const pause = waitMs ?? Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** (tried - 1));
      retryAt = performance.now() + pause;
      if (kind === 'limited' || waitMs !== undefined) this.notBefore = Math.max(this.notBefore, retryAt);
      this.onWait(why, pause);
    }
  }

  /** `next` starts the next piece of work, or returns undefined. A fault in one lets the others finish. */
  async each(concurrency: number, next: () => Promise<void> | undefined): Promise<void> {
    const faults: unknown[] = [];
    const worker = async () => {
      try {
        for (let work = next(); work; work = this.stopped ? undefined : next()) await work;
      } catch (error) {
        faults.push(error);
        this.stop('An answer could not be stored.');
      }
    };
    await Promise.all(range(concurrency).map(worker));
    if (faults.length > 0) throw faults[0];
  }
}
