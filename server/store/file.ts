/** Creating, opening, migrating and copying a campaign file. */
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Refusal } from '../ir/refusal.ts';
import { packageFile } from '../package-root.ts';
import { BUSY_TIMEOUT_MS, Campaign, errorCode } from './campaign.ts';
import { Sqlite } from './sqlite.ts';

/** "Pool" in ASCII. */
const APPLICATION_ID = 0x506f6f6c;

const MIGRATIONS = packageFile('schema', 'migrations');

const migrationsIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.sql'))
    .sort();

const damaged = (path: string, detail: string) =>
  new Refusal(`${path} is damaged (${detail}). It was left untouched; restore a backup.`);

function connect(path: string, mustExist: boolean): Campaign {
  const db = new Sqlite(path === '' ? '' : resolve(path), { fileMustExist: mustExist, timeout: BUSY_TIMEOUT_MS });
  try {
    db.exec('PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864');
  } catch (error) {
    db.close();
    throw explainFault(error, path);
  }
  return new Campaign(db, path);
}

function migrate(campaign: Campaign, folder: string): void {
  campaign.write(() => {
    const names = migrationsIn(folder);
    for (const name of names.slice(formatOf(campaign))) campaign.db.exec(readFileSync(join(folder, name), 'utf8'));
    campaign.db.exec(`PRAGMA user_version = ${names.length}; PRAGMA application_id = ${APPLICATION_ID}`);
  });
}

const formatOf = (campaign: Campaign) => campaign.db.pragma('user_version', { simple: true }) as number;

function refuseNewer(path: string, format: number, latest: number): void {
  if (format <= latest) return;
  throw new Refusal(
    `${path} was written by a newer poolbench (format ${format}; this one reads up to ${latest}). Upgrade poolbench.`,
  );
}

/** Read without SQLite, which may write to a file merely to open it. */
function checkHeader(path: string, latest: number): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats)
    throw new Refusal(
      `There is no campaign at ${path}. Create one with "poolbench init", or name yours with --campaign.`,
    );
  const header = Buffer.alloc(100);
  if (stats.isFile()) {
    const file = openSync(path, 'r');
    readSync(file, header);
    closeSync(file);
  }
  if (header.toString('latin1', 0, 15) !== 'SQLite format 3' || header.readUInt32BE(68) !== APPLICATION_ID) {
    throw new Refusal(`${path} is not a poolbench campaign. It was left untouched.`);
  }
  refuseNewer(path, header.readUInt32BE(60), latest);
}

export function checkIntegrity(campaign: Campaign): void {
  const verdict = String(campaign.db.pragma('quick_check(1)', { simple: true }));
  if (verdict !== 'ok') throw damaged(campaign.path, verdict.split('\n').at(-1)!);
}

export interface OpenOptions {
  /** Check every page first, in files of up to this many bytes. */
  verifyUpTo?: number;
  migrations?: string;
}

export function openFile(path: string, { verifyUpTo = 0, migrations = MIGRATIONS }: OpenOptions = {}): Campaign {
  const latest = migrationsIn(migrations).length;
  checkHeader(path, latest);
  const campaign = connect(path, true);
  try {
    const format = formatOf(campaign);
    refuseNewer(path, format, latest);
    if (statSync(path).size <= verifyUpTo) checkIntegrity(campaign);
    if (format < latest) {
      writeCopy(campaign, `${path}-format-${format}.backup`);
      migrate(campaign, migrations);
    }
    campaign.db.pragma('journal_mode = WAL');
    return campaign;
  } catch (error) {
    campaign.close();
    throw explainFault(error, path);
  }
}

/** Has `write` make the file under another name, so that `path` is never there half-written. */
function appearWhole(path: string, write: (draft: string) => void): void {
  if (!existsSync(dirname(resolve(path)))) throw new Refusal(`The folder ${dirname(path)} does not exist.`);
  const draft = `${path}-draft-${process.pid}`;
  try {
    write(draft);
    const file = openSync(draft, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(draft, path);
  } finally {
    for (const suffix of ['', '-journal', '-wal', '-shm']) rmSync(draft + suffix, { force: true });
  }
}

function build(path: string, fill: (campaign: Campaign) => void): Campaign {
  const campaign = connect(path, false);
  campaign.db.pragma('page_size = 16384');
  migrate(campaign, MIGRATIONS);
  campaign.write(() => {
    campaign.run('INSERT INTO campaign (id) VALUES (lower(hex(randomblob(8))))');
    fill(campaign);
  });
  return campaign;
}

export function refuseExisting(path: string): void {
  // SQLite would replay a stray write-ahead log into the new file.
  const taken = [path, `${path}-wal`].find((name) => existsSync(name));
  if (taken) throw new Refusal(`${taken} already exists, and was left as it is. Choose another name.`);
}

export function createFile(path: string, fill: (campaign: Campaign) => void): void {
  refuseExisting(path);
  appearWhole(path, (draft) => {
    const campaign = build(draft, fill);
    campaign.db.pragma('journal_mode = WAL');
    campaign.close();
  });
}

/** A campaign that vanishes when it is closed. */
export const createTemporary = (fill: (campaign: Campaign) => void): Campaign => build('', fill);

/** A consistent copy, which does not hold up writers. */
export function writeCopy(campaign: Campaign, path: string): void {
  appearWhole(path, (draft) => campaign.run('VACUUM INTO ?', resolve(draft)));
}

/** Turns the faults of disks and locks into plain messages; any other error is returned as it is. */
export function explainFault(error: unknown, path: string): unknown {
  const code = errorCode(error);
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path, (error as Error).message);
  if (/^(SQLITE_FULL|SQLITE_IOERR|ENOSPC|EDQUOT|EFBIG)/.test(code)) {
    return new Refusal(
      'The disk is full or cannot be written. Nothing was changed; free some space and try again.',
      'busy',
    );
  }
  if (code.startsWith('SQLITE_BUSY'))
    return new Refusal(`${path} is locked by another program. Try again shortly.`, 'busy');
  if (/^SQLITE_(READONLY|CANTOPEN)/.test(code))
    return new Refusal(`Cannot write to ${path} or beside it. Check the permissions.`);
  return error instanceof Error && 'syscall' in error ? new Refusal(error.message) : error;
}
