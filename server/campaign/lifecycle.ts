import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SCALE, type Scale } from '../ir/scale.ts';
import type { Campaign } from '../store/campaign.ts';
import { checkIntegrity, createFile, createTemporary, openFile, refuseExisting, writeCopy } from '../store/file.ts';
import { writeScale, writeSettings } from '../store/settings.ts';

export type { Campaign } from '../store/campaign.ts';
export { explainFault } from '../store/file.ts';

/** Analyses skip the check of every page, which would take longer than they do; a damaged page still stops them. */
const VERIFY_UP_TO = { none: 4 * 2 ** 20, quick: 256 * 2 ** 20, full: Infinity };

export type Verification = keyof typeof VERIFY_UP_TO;

export const openCampaign = (path: string, verification: Verification = 'none'): Campaign =>
  openFile(path, { verifyUpTo: VERIFY_UP_TO[verification] });

export function createCampaign(path: string, name?: string, scale: Scale = DEFAULT_SCALE): void {
  createFile(path, (campaign) => {
    writeScale(campaign, scale);
    writeSettings(campaign, { name, seed: Math.floor(Math.random() * 2 ** 31) });
  });
}

export const temporaryCampaign = (scale: Scale = DEFAULT_SCALE): Campaign =>
  createTemporary((campaign) => writeScale(campaign, scale));

export function backUp(campaign: Campaign, path: string): void {
  refuseExisting(path);
  writeCopy(campaign, path);
}

const backupFolder = (path: string): string => `${path}-backups`;

/** Adds a backup unless the newest is recent or nothing has changed, and keeps the newest few. */
export function rotateBackups(campaign: Campaign, { keep, everyMs }: { keep: number; everyMs: number }): void {
  const folder = backupFolder(campaign.path);
  mkdirSync(folder, { recursive: true });
  const inFolder = (pattern: RegExp) =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => join(folder, name));
  const backups = () => inFolder(/^[\dT-]+Z\.db$/);
  const modified = (path = '') => (existsSync(path) && statSync(path).size > 0 ? statSync(path).mtimeMs : 0);
  const newest = modified(backups().at(-1));
  if (Date.now() - newest < everyMs || newest > Math.max(modified(campaign.path), modified(`${campaign.path}-wal`)))
    return;
  for (const abandoned of inFolder(/\.db-draft-/)) rmSync(abandoned);
  // Copies of a damaged file must not push the sound ones out.
  checkIntegrity(campaign);
  writeCopy(campaign, join(folder, `${new Date().toISOString().replace(/[:.]/g, '-')}.db`));
  for (const old of backups().slice(0, -keep)) rmSync(old);
}
