/** What an assessor types, as data from which each kind of index makes its own query. */
import { piecesOf, termsOfPiece } from '../ir/tokeniser.ts';

export interface Phrase {
  /** As typed. */
  words: string;
  /** From the tokeniser, to be found side by side. */
  terms: string[];
  /** The last term need only begin one of the document's. */
  isOpen: boolean;
}

export interface BooleanQuery {
  /** One phrase of each list must match. */
  required: Phrase[][];
  excluded: Phrase[];
}

const MOST_TERMS = 200;

/** The document may go on after the last unspaced character, so that one stays open. */
function phraseOf(words: string): Phrase | undefined {
  const pieces = piecesOf(words);
  const terms = pieces.flatMap(termsOfPiece);
  const last = pieces.at(-1);
  if (!last || terms.length === 0) return undefined;
  const endsInBigram = last.isUnspaced && termsOfPiece(last).length > 1;
  const isOpen = last.isUnspaced ? !endsInBigram : words.endsWith('*') && terms.at(-1)!.length > 2;
  return { words, terms: endsInBigram ? terms.slice(0, -1) : terms, isOpen };
}

/** A stem may respell a word's end, as lai does lay's, and `lay*` must still find layer. */
export function prefixAsTyped(words: string): string | undefined {
  const last = words.endsWith('*') ? piecesOf(words).at(-1) : undefined;
  const typed = last?.text.toLowerCase() ?? '';
  return /^[a-z]{3,}$/.test(typed) && !typed.startsWith(termsOfPiece(last!)[0]!) ? typed : undefined;
}

function spellingsOf(phrase: Phrase): Phrase[] {
  const typed = prefixAsTyped(phrase.words);
  return typed ? [phrase, { ...phrase, terms: phrase.terms.with(-1, typed), isOpen: true }] : [phrase];
}

/** Words must all match; "quotes" make a phrase; OR joins its two neighbours; NOT or - excludes the next. */
export function parseQuery(typed: string): BooleanQuery | { problem: 'no-terms' | 'only-not' | 'too-long' } {
  const text = typed.normalize('NFKC').replace(/[“”„「」『』]/g, '"');
  if (piecesOf(text).flatMap(termsOfPiece).length > MOST_TERMS) return { problem: 'too-long' };
  const required: Phrase[][] = [];
  const excluded: Phrase[] = [];
  let pending = '';
  for (const [token, minus, quoted, bare] of text.matchAll(/(-?)(?:"([^"]*)"?|([^\s"]+))/g)) {
    const phrase = phraseOf(quoted ?? bare!);
    if (/^(AND|OR|NOT)$/.test(token)) pending = token;
    else if (phrase) {
      if (minus || pending === 'NOT') excluded.push(...spellingsOf(phrase));
      else {
        if (pending !== 'OR' || required.length === 0) required.push([]);
        required.at(-1)!.push(...spellingsOf(phrase));
      }
      pending = '';
    }
  }
  if (required.length === 0) return { problem: excluded.length > 0 ? 'only-not' : 'no-terms' };
  return { required, excluded };
}

/** For FTS5. Only terms from the tokeniser reach it, each one quoted. */
export function matchExpression({ required, excluded }: BooleanQuery): string {
  const anyOf = (phrases: Phrase[]) =>
    `(${phrases.map(({ terms, isOpen }) => `"${terms.join(' ')}"${isOpen ? '*' : ''}`).join(' OR ')})`;
  const all = required.map(anyOf).join(' AND ');
  return excluded.length > 0 ? `(${all}) NOT ${anyOf(excluded)}` : all;
}
