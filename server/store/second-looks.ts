import type { Campaign } from './campaign.ts';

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

export const secondLooksOn = (campaign: Campaign, topic: string): SecondLookList[] =>
  campaign
    .tuples<[number, string]>('SELECT round, list FROM second_look WHERE topic = ? ORDER BY round', topic)
    .map(([round, list]) => ({ topic, round, ...JSON.parse(list) }));

export function addSecondLook(campaign: Campaign, { topic, round, ...list }: SecondLookList): void {
  campaign.run('INSERT INTO second_look VALUES (?, ?, ?)', topic, round, JSON.stringify(list));
}
