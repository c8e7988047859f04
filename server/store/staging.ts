/** All-or-nothing long work that never holds the write lock for long. The migration's header explains batches. */

import { isDiskFull, sleep } from '../system/os.ts';
import type { Campaign } from './campaign.ts';
import { RETIRABLE } from './retiring.ts';
import { makeShrinkable, shrink, writeWithoutMerging } from './shrinking.ts';
import { emptyLog, type Transact, writeLeavingReserve } from './space.ts';
import { takeTurn, turnIfFree } from './turn.ts';

/** Long enough for a waiting grade to take the write lock. */
const BREATHER_MS = 3;

const TRANSACTION_MS = 15;

/** The batch of rows that are visible at once, such as a grade given in the browser. */
export const LIVE = 0;

export class Batch {
  readonly number: number;
  written = false;
  /** The batches whose rows it replaces, pools or finds already there. */
  readonly reliesOn = new Set<number>();
  /** Nothing of it is published, and it is swept away like a failure. */
  isTrial = false;
  private around: ((lastSteps: () => void) => void) | undefined;
  private lastWrite = 0;
  private readonly lastSteps: (() => void)[] = [];

  constructor(
    readonly campaign: Campaign,
    private readonly transact: Transact = writeLeavingReserve,
    private readonly transactionMs = TRANSACTION_MS,
  ) {
    this.number = campaign.value<number>('SELECT published + 1 FROM campaign')!;
  }

  /** For the pace of its transactions alone: the rows that it writes are visible at once, and need no sweeping. */
  static ofLiveRows(campaign: Campaign): Batch {
    return Object.assign(new Batch(campaign), { written: true });
  }

  /** One short transaction. */
  write<T>(work: () => T): T {
    const pause = this.campaign.path === '' ? 0 : this.lastWrite + BREATHER_MS - performance.now();
    if (pause > 0) sleep(pause);
    const result = this.transact(this.campaign, () => {
      if (!this.written) this.campaign.run('UPDATE campaign SET needs_sweep = 1');
      return work();
    });
    this.written = true;
    this.lastWrite = performance.now();
    return result;
  }

  /** `first` begins each transaction. */
  writeEach<T>(items: readonly T[], write: (item: T) => void, first?: () => void): void {
    for (let next = 0; next < items.length;) {
      this.write(() => {
        first?.();
        const until = performance.now() + this.transactionMs;
        do write(items[next++]!);
        while (next < items.length && performance.now() < until);
      });
    }
  }

  /** For small changes to tables without batches: they happen in the publishing transaction. */
  onPublish(step: () => void): void {
    this.lastSteps.push(step);
  }

  /** `around` runs in the publishing transaction, and must take the last steps. */
  publishWithin(around: (lastSteps: () => void) => void): void {
    this.around = around;
  }

  publish(): void {
    if (!this.written && this.lastSteps.length === 0) return;
    const lastSteps = () => {
      for (const step of this.lastSteps) step();
    };
    this.campaign.write(() => {
      if (this.around) this.around(lastSteps);
      else lastSteps();
      publishUpTo(this.campaign, this.number);
    });
  }
}

export function publishUpTo(campaign: Campaign, batch: number): void {
  campaign.run('UPDATE campaign SET published = ?', batch);
}

const STAGED = [
  ...RETIRABLE,
  'pool',
  'pool_topic',
  'steering',
  'sample',
  'vocabulary',
  'document_count',
  'candidate',
  'judgment',
  'person',
];

/** Deletes whatever was staged and never published, and takes its marks off the rows that it would have replaced. */
function deleteLeftovers(batch: Batch): void {
  const { campaign } = batch;
  const change = (table: string, statement: string, condition: string) =>
    batch.writeEach(campaign.column<number>(`SELECT rowid FROM ${table} WHERE ${condition}`, batch.number), (row) =>
      campaign.run(`${statement} WHERE rowid = ?`, row),
    );
  for (const table of STAGED) change(table, `DELETE FROM ${table}`, 'batch >= ?');
  for (const table of RETIRABLE)
    change(
      table,
      `UPDATE ${table} SET retired_by = nullif(json_remove(retired_by, '$[#-1]'), '[]')`,
      "retired_by ->> '$[#-1]' >= ?",
    );
}

const needsSweep = (campaign: Campaign) => campaign.value('SELECT needs_sweep FROM campaign') === 1;

export function endSweep(campaign: Campaign): void {
  if (needsSweep(campaign)) campaign.run('UPDATE campaign SET needs_sweep = 0');
}

function sweep(campaign: Campaign, transactionMs = TRANSACTION_MS): void {
  if (!needsSweep(campaign)) return;
  try {
    const batch = new Batch(campaign, writeWithoutMerging, transactionMs);
    deleteLeftovers(batch);
    shrink(batch);
    endSweep(campaign);
  } catch (error) {
    if (!isDiskFull(error)) throw error;
    emptyLog(campaign);
    if (transactionMs === 0) throw error;
    // Shorter transactions need less room in the log.
    sweep(campaign, Math.floor(transactionMs / 4));
  }
}

/** Clears up after a job that was killed, unless a job is running. */
export function sweepAbandoned(campaign: Campaign): void {
  const turn = needsSweep(campaign) ? turnIfFree(campaign) : undefined;
  if (!turn) return;
  try {
    sweep(campaign);
  } finally {
    turn.close();
  }
}

export async function staged<T>(
  campaign: Campaign,
  work: (batch: Batch) => T | Promise<T>,
  onWait?: () => void,
): Promise<T> {
  const turn = await takeTurn(campaign, onWait);
  let published = false;
  try {
    sweep(campaign);
    makeShrinkable(campaign);
    const batch = new Batch(campaign);
    // Staged rows need not reach the disk until the synchronous commit that publishes them.
    campaign.db.pragma('synchronous = NORMAL');
    const result = await work(batch);
    campaign.db.pragma('synchronous = FULL');
    if (!batch.isTrial) batch.publish();
    published = !batch.isTrial;
    return result;
  } finally {
    campaign.db.pragma('synchronous = FULL');
    try {
      if (published) endSweep(campaign);
      else sweep(campaign);
    } catch {
      // What is left is invisible, and the next job sweeps it. The outcome of this one must not be masked.
    }
    turn.close();
  }
}

/** For work that stages nothing, but must not run beside an import. */
export async function exclusively<T>(campaign: Campaign, work: () => T, onWait?: () => void): Promise<T> {
  const turn = await takeTurn(campaign, onWait);
  try {
    sweep(campaign);
    return work();
  } finally {
    turn.close();
  }
}
