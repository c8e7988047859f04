import type { StructuredDocument } from '../../schema/api/judging.ts';
import type { Message } from '../../schema/problems/message.ts';
import type { BooleanQuery } from './query.ts';

/** Counting and ranking cost time for each match, so a query for a very common word stops at this many. */
export const MOST_COUNTED = 20_000;

export interface Page {
  /** Null for every language. */
  lang: string | null;
  offset: number;
  size: number;
}

export interface Matches {
  /** The page's, best first. */
  documents: StructuredDocument[];
  /** Up to MOST_COUNTED. */
  count: number;
  /** Matches beyond those counted were ranked too. */
  ranksAll: boolean;
  /** Why documents may be lacking, where only a part of the collection was searched. */
  shortfall?: Message;
}

/** A collection, wherever it is kept. One that cannot answer throws a Refusal. */
export interface Corpus {
  /** In any order. An ID is left out only if the collection is known to have no one text for it. */
  texts(ids: readonly string[]): Promise<StructuredDocument[]>;
  search(query: BooleanQuery, page: Page): Promise<Matches>;
}
