/** What an import would bring that its maker may not expect. */

import { distance } from 'fastest-levenshtein';
import type { ImportSummary } from '../../../schema/api/imports.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isConnected } from '../../store/corpus.ts';
import { documentCounts, importedLanguages } from '../../store/documents.ts';

const bare = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** A slip of a key or two. Names that differ only in their numbers, as assessor-1 and assessor-2 do, are meant to. */
export function closeNames(name: string, names: readonly string[]): string[] {
  const letters = (text: string) => bare(text).replace(/\d+/g, '#');
  return names.filter((other) => {
    const isSibling = letters(other) === letters(name) && bare(other) !== bare(name);
    const slips = Math.min(2, Math.floor(Math.max(bare(name).length, bare(other).length) / 3));
    return !isSibling && distance(bare(name), bare(other)) <= slips;
  });
}

/** Nothing, where the campaign holds no documents at all, or its collection is on a cluster. */
export function missingDocuments(campaign: Campaign, judged: Iterable<string>): ImportSummary['missingDocuments'] {
  if (documentCounts(campaign).size === 0 || isConnected(campaign)) return undefined;
  const ids = [...new Set(judged)];
  const present = importedLanguages(campaign, ids);
  const missing = ids.filter((id) => !present.has(id));
  return { count: missing.length, examples: missing.slice(0, 20) };
}
