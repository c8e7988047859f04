import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { plural } from '../../schema/view/number.ts';
import { deepenTopics, momentOf } from '../campaign/pooling/deepen.ts';
import { type Campaign, openCampaign, type Verification } from '../campaign/setup/lifecycle.ts';
import { listSome } from '../ir/refusal.ts';
import { note } from './messages.ts';

export const namedCampaign = (command: Command): string | undefined => command.optsWithGlobals().campaign;

export const campaignPath = (command: Command): string => namedCampaign(command) ?? 'campaign.db';

export async function closing<T>(campaign: Campaign, work: (campaign: Campaign) => T | Promise<T>): Promise<T> {
  try {
    return await work(campaign);
  } finally {
    campaign.close();
  }
}

/** An import or an edit can finish a layer, and there may be no server to notice. */
async function deepeningAfter<T>(campaign: Campaign, work: (campaign: Campaign) => T | Promise<T>): Promise<T> {
  const before = momentOf(campaign);
  const result = await work(campaign);
  const deeper = momentOf(campaign).change === before.change ? [] : deepenTopics(campaign);
  if (deeper.length > 0) note(`${plural(deeper.length, 'topic')} went deeper: ${listSome(deeper)}.`);
  return result;
}

export const withCampaign = <T>(
  command: Command,
  verification: Verification,
  work: (campaign: Campaign) => T | Promise<T>,
): Promise<T> =>
  closing(openCampaign(campaignPath(command), verification), (campaign) =>
    verification === 'quick' ? deepeningAfter(campaign, work) : work(campaign),
  );

/** For commands that also work on files alone. */
export const withCampaignIfAny = <T>(command: Command, work: (campaign?: Campaign) => Promise<T>): Promise<T> =>
  namedCampaign(command) || existsSync(campaignPath(command)) ? withCampaign(command, 'none', work) : work();
