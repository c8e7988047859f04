/** Sends documents in bounded batches. Each is written only if the index lacks it, so any push can be repeated. */
import { createHash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StructuredDocument } from '../../../schema/api/judging.ts';
import { termsOfDocument } from '../../ir/tokeniser.ts';
import { type Cluster, ClusterFault, describeCause, type ErrorCause, isPassingStatus } from './cluster.ts';

const BATCH = { documents: 2000, characters: 1_000_000 };
const TIMEOUT_MS = 90_000;
const PAUSE_MS = { first: 200, longest: 10_000 };
const NAMES_KEPT = 5;

/** Counts without limit, and names the first few. */
export class Mentions {
  count = 0;
  private readonly names: string[] = [];

  add(name: string): void {
    if (this.count++ < NAMES_KEPT) this.names.push(name);
  }

  get ids(): string {
    return this.names.join(', ') + (this.count > NAMES_KEPT ? ', …' : '');
  }
}

interface Item {
  document: StructuredDocument;
  digest: string;
  /** What it was last sent as. The reply may have been lost. */
  sentAs?: keyof BulkWriter['counts'];
}

interface Stored {
  found?: boolean;
  error?: ErrorCause;
  _seq_no: number;
  _primary_term: number;
  _source?: { digest?: string; push?: string };
}

interface Written {
  status: number;
  error?: ErrorCause;
}

interface Plan {
  items: Item[];
  lines: string;
}

interface Options {
  replace?: boolean;
  /** For how long the cluster may take nothing. */
  patienceMs: number;
  onWait(cause: string): void;
}

export class BulkWriter {
  readonly counts = { added: 0, replaced: 0, unchanged: 0 };
  /** The index had another text before this push. */
  readonly differing = new Mentions();
  /** This push has brought another text already. */
  readonly repeated = new Mentions();
  readonly rejected = new Mentions();
  private readonly push = randomUUID().slice(0, 13);
  private waiting: Item[] = [];
  private characters = 0;
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly cluster: Cluster,
    private readonly index: string,
    private readonly options: Options,
  ) {}

  async add(document: StructuredDocument): Promise<void> {
    const { lang, title, date, text, structure } = document;
    const content = JSON.stringify([lang, title, date, text, structure]);
    this.waiting.push({ document, digest: createHash('sha256').update(content).digest('base64url').slice(0, 22) });
    this.characters += content.length;
    if (this.waiting.length >= BATCH.documents || this.characters >= BATCH.characters) await this.dispatch();
  }

  async flush(): Promise<void> {
    if (this.waiting.length > 0) await this.dispatch();
    await this.sending;
  }

  /** Repeats a step while its fault may pass, ever more slowly. */
  async patiently<T>(step: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + this.options.patienceMs;
    for (let pause = PAUSE_MS.first; ; pause = Math.min(2 * pause, PAUSE_MS.longest)) {
      try {
        return await step();
      } catch (error) {
        if (!(error instanceof ClusterFault && error.isPassing) || Date.now() + error.retryAfterMs >= deadline)
          throw error;
        this.options.onWait(error.message);
        await sleep(Math.max(error.retryAfterMs, pause * (0.75 + Math.random() / 2)));
      }
    }
  }

  /** One batch is tokenised while the one before is on its way, and they arrive in order. */
  private async dispatch(): Promise<void> {
    const items = this.waiting;
    Object.assign(this, { waiting: [], characters: 0 });
    const plan = await this.patiently(() => this.plan(items));
    await this.sending;
    this.sending = this.settle(plan);
    // Its failure is met by whoever next waits for it.
    this.sending.catch(() => {});
  }

  private async lookUp(items: readonly Item[]): Promise<Stored[]> {
    const { docs } = await this.cluster.request<{ docs: Stored[] }>('POST', [this.index, '_mget'], {
      body: { ids: items.map(({ document }) => document.id) },
      // A replica may not yet have what the primary has.
      parameters: { _source_includes: 'digest,push', preference: '_primary' },
      timeoutMs: TIMEOUT_MS,
    });
    const error = docs.find((stored) => stored.error)?.error;
    if (error)
      throw new ClusterFault(describeCause(error), !/^index_(not_found|closed)|^security/.test(error.type ?? ''));
    return docs;
  }

  /** Whether it has to be written. If not, it is counted. */
  private isDue({ document, digest, sentAs }: Item, { found, _source: stored }: Stored): boolean {
    const isOwn = stored?.push === this.push;
    // Even what is the same is written again, so that a second text under its ID is known for a repetition.
    if (!found || (this.options.replace && !isOwn)) return true;
    if (stored?.digest === digest) this.counts[(isOwn && sentAs) || 'unchanged']++;
    else (isOwn ? this.repeated : this.differing).add(document.id);
    return false;
  }

  private async plan(candidates: readonly Item[]): Promise<Plan> {
    const present = await this.lookUp(candidates);
    const plan: Plan = { items: [], lines: '' };
    for (const [place, item] of candidates.entries()) {
      const stored = present[place]!;
      if (!this.isDue(item, stored)) continue;
      const { document, digest } = item;
      const action = stored.found
        ? { index: { _id: document.id, if_seq_no: stored._seq_no, if_primary_term: stored._primary_term } }
        : { create: { _id: document.id } };
      const structure = document.structure && JSON.stringify(document.structure);
      const source = { ...document, structure, digest, push: this.push, terms: termsOfDocument(document).join(' ') };
      item.sentAs = !stored.found ? 'added' : stored._source?.digest === digest ? 'unchanged' : 'replaced';
      plan.items.push(item);
      plan.lines += `${JSON.stringify(action)}\n${JSON.stringify(source)}\n`;
    }
    return plan;
  }

  /** A bulk request succeeds although its items fail. Returns those to look at again, and why any must wait. */
  private async send({ items, lines }: Plan): Promise<{ again: Item[]; delay?: string }> {
    const reply = await this.cluster.request<{ items?: Record<string, Written>[] }>('POST', [this.index, '_bulk'], {
      body: lines,
      parameters: { filter_path: 'items.*.status,items.*.error', timeout: '20s' },
      timeoutMs: TIMEOUT_MS,
    });
    if (reply.items?.length !== items.length) throw new ClusterFault('A bulk reply left documents out.', true);
    let delay: string | undefined;
    const again = items.filter((item, place) => {
      const { status, error = {} } = Object.values(reply.items![place]!)[0]!;
      if (status < 300) this.counts[item.sentAs!]++;
      else if (isPassingStatus(status)) delay = `The cluster answered ${status}: ${describeCause(error)}`;
      else if (status === 409) item.sentAs = undefined;
      else this.rejected.add(`${item.document.id} (${describeCause(error)})`);
      return status === 409 || isPassingStatus(status);
    });
    return { again, delay };
  }

  private async settle(first: Plan): Promise<void> {
    let { items } = first;
    let ready: Plan | undefined = first;
    await this.patiently(async () => {
      while (items.length > 0) {
        const plan = ready ?? (await this.plan(items));
        [items, ready] = [plan.items, undefined];
        if (items.length === 0) return;
        const { again, delay } = await this.send(plan);
        items = again;
        if (delay) throw new ClusterFault(delay, true);
      }
    });
  }
}
