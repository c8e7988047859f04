/** Pseudo-relevance feedback: each method turns a query into a longer one. */
import { countBy, increment } from '../ir/collections.ts';
import { compareIds } from '../ir/order.ts';
import type { Collection, Query, Searcher } from './collection.ts';
import { idf } from './models.ts';

export interface FeedbackParameters {
  documents?: number;
  terms?: number;
}

type Feedback = (searcher: Searcher, query: Query, parameters: FeedbackParameters) => Query;

const topDocuments = (searcher: Searcher, query: Query, depth: number) =>
  searcher.search(query, depth).map(({ document }) => document);

const best = (weights: Iterable<[string, number]>, terms: number) =>
  [...weights]
    .filter(([, weight]) => weight > 0)
    .sort(([a, x], [b, y]) => y - x || compareIds(a, b))
    .slice(0, terms);

/** In how many of the documents each term occurs. */
const documentCounts = (collection: Collection, documents: readonly string[]) =>
  countBy(
    documents.flatMap((document) => [...collection.frequenciesIn(document).keys()]),
    (term) => term,
  );

/** Sakai et al. (NTCIR-1): a term in `r` of `R` feedback documents and `df` of all `N`. */
export const offerWeight = (r: number, R: number, df: number, N: number): number =>
  r * Math.log((r + 0.5) / (R - r + 0.5) / ((df - r + 0.5) / (N - df - R + r + 0.5)));

/** The papers do not say what a new term weighs against the topic's own. */
const NEW_TERM_SHARE = 0.25;

function expandByOfferWeight(
  { collection, weighQuery }: Searcher,
  query: Query,
  documents: readonly string[],
  terms = 30,
): Query {
  const offers = [...documentCounts(collection, documents)].map(([term, r]): [string, number] => [
    term,
    offerWeight(r, documents.length, collection.statistics(term).df, collection.documents),
  ]);
  const expanded = new Map(query);
  for (const [term, weight] of weighQuery(new Map(best(offers, terms).map(([term]) => [term, 1]))))
    increment(expanded, term, NEW_TERM_SHARE * weight);
  return expanded;
}

/**
 * Sakai et al. (NTCIR-5), section 2.4. Consecutive documents with the same query terms are a cluster; of each, take
 * `least`, skip as many, then forget and take again.
 */
export function sampleSelectively(signatures: readonly string[], least: number, most: number): number[] {
  const taken: number[] = [];
  let place = 0;
  for (const [rank, signature] of signatures.entries()) {
    place = signature === signatures[rank - 1] ? place + 1 : 0;
    if (place % (2 * least) < least && taken.length < most) taken.push(rank);
  }
  return taken;
}

const ALPHA = 0.75;
const BETA = 0.75;

const scaled = (query: Query, factor: number): Query =>
  new Map([...query].map(([term, weight]) => [term, factor * weight]));

export const FEEDBACK: Record<string, Feedback> = {
  prf: (searcher, query, { documents = 10, terms }) =>
    expandByOfferWeight(searcher, query, topDocuments(searcher, query, documents), terms),

  ssr: (searcher, query, { documents = 20, terms }) => {
    const scope = topDocuments(searcher, query, Math.ceil(documents * 2.5));
    const signatures = scope.map((document) => {
      const held = searcher.collection.frequenciesIn(document);
      return [...query.keys()].filter((key) => key.split('|').some((term) => held.has(term))).join(' ');
    });
    const sample = sampleSelectively(signatures, Math.ceil(documents / 2), documents).map((rank) => scope[rank]!);
    return expandByOfferWeight(searcher, query, sample, terms);
  },

  /** Abdou and Savoy, equation 6. */
  rocchio: (searcher, query, { documents = 10, terms = 60 }) => {
    const top = topDocuments(searcher, query, documents);
    const weights = scaled(query, ALPHA);
    for (const document of top) {
      for (const [term, weight] of searcher.weighDocument(document))
        increment(weights, term, (BETA / top.length) * weight);
    }
    const own = [...weights].filter(([term]) => query.has(term));
    return new Map([
      ...own,
      ...best(
        [...weights].filter(([term]) => !query.has(term)),
        terms,
      ),
    ]);
  },

  /** Abdou and Savoy, equation 7. */
  idfqe: (searcher, query, { documents = 10, terms = 60 }) => {
    const { collection } = searcher;
    const top = topDocuments(searcher, query, documents);
    const weights = scaled(query, ALPHA);
    for (const [term, r] of documentCounts(collection, top)) {
      increment(weights, term, (BETA / top.length) * r * idf(collection.statistics(term), collection));
    }
    return new Map(best(weights, terms));
  },
};

/**
 * Bounce-and-Throw's alternative query (Sakai et al., NTCIR-5, section 2.5): the documents' best terms by tf × idf.
 * A document counts in inverse proportion to its rank, or one good match would drown among nine poor ones.
 */
export function termsFromDocuments(
  collection: Collection,
  documents: readonly string[],
  terms = 30,
): Map<string, number> {
  const totals = new Map<string, number>();
  for (const [index, document] of documents.entries()) {
    for (const [term, tf] of collection.frequenciesIn(document))
      increment(totals, term, (tf * documents.length) / (index + 1));
  }
  const weights = [...totals].map(([term, tf]): [string, number] => [
    term,
    tf * idf(collection.statistics(term), collection),
  ]);
  return new Map(best(weights, terms).map(([term]) => [term, totals.get(term)!]));
}
