/** The collection's size and languages, wherever it is kept. */
import { increment } from '../../ir/collections.ts';
import type { Campaign } from '../../store/campaign.ts';
import { copiedLanguages, copyCounts, storedConnection } from '../../store/corpus.ts';
import { documentCounts } from '../../store/documents.ts';

/** By language: the connected index's documents, or else those that the campaign holds. */
export function collectionCounts(campaign: Campaign): Map<string, number> {
  const connection = storedConnection(campaign);
  if (connection) return new Map(Object.entries(connection.counts));
  const counts = documentCounts(campaign);
  for (const [lang, copies] of copyCounts(campaign)) increment(counts, lang, copies);
  return counts;
}

export const documentLanguages = (campaign: Campaign): string[] => [
  ...documentCounts(campaign).keys(),
  ...copiedLanguages(campaign),
  ...Object.keys(storedConnection(campaign)?.counts ?? {}),
];
