/** Where a campaign's collection is: in its own file, or in the index to which it is connected. */

import { problem } from '../../../schema/problems/catalogue.ts';
import { idFault } from '../../formats/decoding/problems.ts';
import { Refusal } from '../../ir/refusal.ts';
import { ClusterCorpus, type IndexDescription } from '../../search/cluster/cluster-corpus.ts';
import { type Corpus, MOST_COUNTED } from '../../search/corpus.ts';
import { matchExpression } from '../../search/query.ts';
import type { Campaign } from '../../store/campaign.ts';
import { type StoredConnection, storedConnection } from '../../store/corpus.ts';
import { documentAtRow, readStructured } from '../../store/documents.ts';
import { namedHosts } from '../../store/named-hosts.ts';
import { matchDocuments } from '../../store/text-index.ts';

export { isConnected } from '../../store/corpus.ts';

export interface Connection extends StoredConnection, IndexDescription {}

/** Another program's index may have IDs that runs and qrels cannot express. */
export const canBeJudged = (id: string): boolean => idFault(id, 'document') === undefined;

export const connectionOf = (campaign: Campaign): Connection | undefined => storedConnection(campaign);

export function requireConnection(campaign: Campaign): Connection {
  const connection = connectionOf(campaign);
  if (!connection) throw new Refusal(problem('no-corpus'));
  return connection;
}

export function requireNamedHosts(campaign: Campaign, { addresses }: Connection): void {
  const named = namedHosts(campaign);
  if (!addresses.every((address) => named.includes(address)))
    throw new Refusal(problem('host-not-named', { addresses: addresses.join(',') }));
}

/** The only way from a stored connection to its cluster. */
export function reach(campaign: Campaign, connection: Connection): ClusterCorpus {
  requireNamedHosts(campaign, connection);
  return new ClusterCorpus(connection);
}

const localCorpus = (campaign: Campaign): Corpus => ({
  texts: async (ids) => ids.flatMap((id) => readStructured(campaign, id) ?? []),
  search: async (query, { lang, offset, size }) =>
    campaign.read(() => {
      const { rows, matches } = matchDocuments(campaign, matchExpression(query), lang, MOST_COUNTED, offset + size);
      return {
        documents: rows.slice(offset).map((row) => documentAtRow(campaign, row)),
        count: matches,
        ranksAll: false,
      };
    }),
});

export const corpusOf = (campaign: Campaign, connection = connectionOf(campaign)): Corpus =>
  connection ? reach(campaign, connection) : localCorpus(campaign);
