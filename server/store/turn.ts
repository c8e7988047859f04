/** One long job at a time. The lock is SQLite's on an empty file, so the system frees it if the holder is killed. */
import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { Refusal } from '../ir/refusal.ts';
import { type Campaign, isBusy } from './campaign.ts';
import { prepared } from './connection.ts';
import { beside, mayWrite, shareAccess } from './permissions.ts';
import { Sqlite } from './sqlite.ts';

export interface Turn {
  close(): void;
}

/** SQLite opens a file that it cannot write for reading, and then takes no exclusive lock. The write would fail. */
const LOCK = 'PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE; PRAGMA user_version = 1';

/** A read succeeds only while nobody holds the lock, and keeps anybody from taking it. */
function removeUnlessHeld(path: string): void {
  const reader = new Sqlite(path, { readonly: true, timeout: 0 });
  try {
    reader.exec('BEGIN; PRAGMA schema_version');
    rmSync(path);
  } finally {
    reader.close();
  }
}

function lock(campaign: Campaign, path = beside(campaign.path, '-lock')): Turn | undefined {
  try {
    if (existsSync(path) && !mayWrite(path)) removeUnlessHeld(path);
    const file = new Sqlite(path, { timeout: 0 });
    shareAccess(campaign.path, path);
    return prepared(file, () => file.exec(LOCK));
  } catch (error) {
    if (isBusy(error)) return undefined;
    throw new Refusal(
      `Cannot lock ${path} (${(error as Error).message}). Nothing was changed. Make it writable, or delete it while no import is running.`,
    );
  }
}

/** Under the campaign's write lock, so that nobody locks a file that another is replacing. */
export const turnIfFree = (campaign: Campaign): Turn | undefined =>
  campaign.path === '' ? { close() {} } : campaign.write(() => lock(campaign));

/** For a job that may run for hours beside any other, but not beside one of the same name. */
export function namedTurnIfFree(campaign: Campaign, name: string): Turn | undefined {
  const path = beside(campaign.path, `-lock-${createHash('sha256').update(name).digest('hex').slice(0, 12)}`);
  const turn = campaign.write(() => lock(campaign, path));
  const close = () =>
    campaign.write(() => {
      turn?.close();
      rmSync(path, { force: true });
    });
  return turn && { close };
}

export async function takeTurn(campaign: Campaign, onWait?: () => void): Promise<Turn> {
  for (let waited = false; ; waited = true) {
    const turn = turnIfFree(campaign);
    if (turn) return turn;
    if (!waited) onWait?.();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}
