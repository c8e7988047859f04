import type { Campaign } from './campaign.ts';
import { addEdit, lastEdit } from './edits.ts';

export interface ListedWork {
  work: string;
  /** Of the grade that stood when the list was sent. */
  seq: number;
  /** For the model's difference, and not at random. */
  picked: boolean;
}

export interface SecondLookList {
  topic: string;
  round: number;
  model: number;
  works: ListedWork[];
}

export interface SentList extends SecondLookList {
  /** The first in which a worklist showed it. */
  edition: number;
}

export const secondLooksOn = (campaign: Campaign, topic: string): SentList[] =>
  campaign
    .tuples<[number, string]>('SELECT round, list FROM second_look WHERE topic = ? ORDER BY round', topic)
    .map(([round, list]) => ({ topic, round, ...JSON.parse(list) }));

export function addSecondLook(campaign: Campaign, { topic, round, ...list }: SecondLookList): void {
  addEdit(campaign, { topic, field: 'look', lang: '', before: '', after: '' });
  const sent = { ...list, edition: lastEdit(campaign) };
  campaign.run('INSERT INTO second_look VALUES (?, ?, ?)', topic, round, JSON.stringify(sent));
}
