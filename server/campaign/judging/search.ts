import type { SearchRequest, SearchResults } from '../../../schema/api/judging.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { parseLanguage } from '../../ir/language.ts';
import { Refusal } from '../../ir/refusal.ts';
import { MOST_COUNTED, type Page } from '../../search/corpus.ts';
import { type BooleanQuery, parseQuery } from '../../search/query.ts';
import { snippetOf } from '../../search/snippet.ts';
import type { Campaign } from '../../store/campaign.ts';
import { documentCounts, readDocument } from '../../store/documents.ts';
import { holdShown } from '../corpus/copying.ts';
import { canBeJudged, connectionOf, corpusOf, isConnected } from '../corpus/corpus.ts';
import { workOf } from '../state/topic-state.ts';

const PAGE = 20;
const DEEPEST_PAGE = 1000;

const NOTHING = { hits: [], matches: 0, capped: false, nextOffset: null };

/** What went wrong with the cluster is for the operator, and no part of the reply to an assessor. */
type Outcome = SearchResults & { trouble?: Message };

async function find(campaign: Campaign, query: BooleanQuery, page: Page): Promise<Outcome> {
  const connection = connectionOf(campaign);
  const corpus = corpusOf(campaign, connection);
  const { documents: matching, count, ranksAll, shortfall } = await corpus.search(query, page);
  const documents = matching.filter(({ id }) => canBeJudged(id));
  if (connection) await holdShown(campaign, corpus, connection.stamp, documents);
  const wanted = query.required.flat().map(({ words }) => words);
  const hits = documents.map((found) => {
    // The snippet must be of the text that the assessor will open.
    const { id, lang, title, text } = (connection && readDocument(campaign, found.id)) || found;
    return { ...workOf(campaign, id), document: id, lang, title, ...snippetOf(text, wanted) };
  });
  const end = page.offset + page.size;
  return {
    hits,
    matches: count,
    capped: count === MOST_COUNTED,
    nextOffset: end < Math.min(count, DEEPEST_PAGE) ? end : null,
    problem: shortfall ? 'partial' : null,
    ...(ranksAll && { ranksAll }),
    ...(shortfall && { trouble: shortfall }),
  };
}

export async function searchDocuments(campaign: Campaign, { q, lang, offset = 0 }: SearchRequest): Promise<Outcome> {
  const query = parseQuery(q);
  const isRemote = isConnected(campaign);
  if (!isRemote && documentCounts(campaign).size === 0) return { ...NOTHING, problem: 'no-documents' };
  if ('problem' in query) return { ...NOTHING, problem: query.problem };
  return find(campaign, query, { lang: lang ? parseLanguage(lang) : null, offset, size: PAGE }).catch((error) => {
    if (!isRemote || !(error instanceof Refusal)) throw error;
    return { ...NOTHING, problem: 'unavailable', trouble: error.problems };
  });
}
