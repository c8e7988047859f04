/** Queries in OpenSearch's DSL. A user's words are only ever values in them, and never parsed by the cluster. */
import { termFrequencies, termsOf } from '../../ir/tokeniser.ts';
import type { BooleanQuery, Phrase } from '../query.ts';
import type { Layout } from './layout.ts';

/** The default of 50 would lose matches in silence. This is above the number of bigrams that one character can begin. */
const EXPANSIONS = 100_000;

const anyOf = (should: object[]) => (should.length === 1 ? should[0]! : { bool: { should, minimum_should_match: 1 } });

function byTerms({ terms, isOpen }: Phrase): object {
  const query = terms.join(' ');
  if (!isOpen) return { match_phrase: { terms: query } };
  if (terms.length === 1) return { prefix: { terms: query } };
  return { match_phrase_prefix: { terms: { query, max_expansions: EXPANSIONS } } };
}

/** The index's analyser may drop a word such as "the", which must then neither require nor exclude anything. */
function byWords({ words, terms, isOpen }: Phrase, fields: string[], ifDropped: 'all' | 'none'): object {
  const query = words.replace(/\*+$/, '');
  const whole = { multi_match: { query, fields, type: 'phrase', zero_terms_query: ifDropped } };
  if (!isOpen) return whole;
  const open = (field: string) =>
    terms.length === 1
      ? { prefix: { [field]: query.toLowerCase() } }
      : { match_phrase_prefix: { [field]: { query, max_expansions: EXPANSIONS } } };
  return anyOf([whole, ...fields.map(open)]);
}

export function booleanClauses({ isPushed, searched }: Layout, { required, excluded }: BooleanQuery): object {
  const clause = (phrase: Phrase, ifDropped: 'all' | 'none') =>
    isPushed ? byTerms(phrase) : byWords(phrase, searched, ifDropped);
  // Something has to match, or a query of dropped words alone would find everything.
  const something = isPushed ? [] : [anyOf(required.flat().map((phrase) => clause(phrase, 'none')))];
  const must = required.map((phrases) =>
    anyOf(phrases.map((phrase) => clause(phrase, phrases.length > 1 ? 'none' : 'all'))),
  );
  return { must: [...must, ...something], must_not: excluded.map((phrase) => clause(phrase, 'none')) };
}

/** Any of a topic's words, each counting as often as it occurs. Undefined if it has none. */
export function rankingClauses({ isPushed, searched }: Layout, text: string): object | undefined {
  const frequencies = termFrequencies(termsOf(text));
  if (frequencies.size === 0) return undefined;
  const should = isPushed
    ? [...frequencies].map(([value, boost]) => ({ term: { terms: { value, boost } } }))
    : [{ multi_match: { query: text, fields: searched, type: 'most_fields' } }];
  return { should, minimum_should_match: 1 };
}
