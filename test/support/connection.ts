import { PUSHED } from '../../server/search/cluster/layout.ts';
import { writeConnection } from '../../server/store/corpus.ts';

/** Leaves a campaign as one that was connected on another machine: its host has not been named here. */
export function pretendConnected({ campaign }, address) {
  const connection = { stamp: 1, addresses: [address], index: 'news', layout: PUSHED, lang: '', spellings: {} };
  writeConnection(campaign, JSON.stringify({ ...connection, counts: { en: 4000, ja: 2000 } }));
}
