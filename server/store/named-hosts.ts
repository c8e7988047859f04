/**
 * The addresses that the operator has named for this campaign, in a file beside it. A campaign that came from elsewhere
 * may hold any address, and may come with such a file, so the file also records its own inode: a copy of it is void.
 */
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { appearWhole } from '../system/whole-files.ts';
import type { Campaign } from './campaign.ts';
import { beside, shareAccess } from './permissions.ts';

const fileOf = (campaign: Campaign) => beside(campaign.path, '-hosts');

const inodeOf = (path: string) => `inode ${statSync(path, { bigint: true }).ino}`;

export function namedHosts(campaign: Campaign): string[] {
  try {
    const [inode, ...addresses] = readFileSync(fileOf(campaign), 'utf8').trim().split('\n');
    return inode === inodeOf(fileOf(campaign)) ? addresses : [];
  } catch {
    return [];
  }
}

/** Earlier ones stay, for an undo may bring their connection back. */
export function nameHosts(campaign: Campaign, addresses: readonly string[]): void {
  const all = new Set([...namedHosts(campaign), ...addresses]);
  appearWhole(fileOf(campaign), (draft) => {
    writeFileSync(draft, '');
    writeFileSync(draft, `${[inodeOf(draft), ...all].join('\n')}\n`);
  });
  shareAccess(campaign.path, fileOf(campaign));
}
