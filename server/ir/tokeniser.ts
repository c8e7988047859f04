/** One tokeniser for the index, search and the baselines: stemmed words, and bigrams where words are not spaced. */
import { stemmer } from 'stemmer';
import { CJK, foldArabic, INVISIBLE, OTHER_UNSPACED } from '../../schema/scripts.ts';
import { STOPWORDS } from '../../schema/stopwords.ts';

const OTHER_LETTER = `(?=[${OTHER_UNSPACED}])[\\p{L}\\p{M}]`;
const STRETCH = `[${CJK}]+|${OTHER_LETTER}(?:[${INVISIBLE}]*${OTHER_LETTER})*`;
/** Spares most characters the slower tests of their script. */
const BEYOND_ASCII = '(?=[^\\0-\\x7f])';
const WORD = `(?:[a-zA-Z0-9]+|${BEYOND_ASCII}(?![${CJK}])(?:\\p{N}|(?![${OTHER_UNSPACED}])[\\p{L}\\p{M}]))+`;
const PIECE = new RegExp(`${BEYOND_ASCII}(${STRETCH})|${WORD}`, 'gu');
const UNSEEN = new RegExp(`[${INVISIBLE}]`, 'g');

const folded = new Map<string, string>();

function foldWord(word: string): string {
  let term = folded.get(word);
  if (term === undefined) {
    // Accents go, and so does whatever compatibility forms expand into that FTS5 would split on.
    const plain = foldArabic(word.slice(0, 64).normalize('NFKD'))
      .toLowerCase()
      .replace(/[\u0300-\u036f]|[^\p{L}\p{N}\p{M}]/gu, '')
      .normalize('NFC');
    term = /^[a-z]+$/.test(plain) ? stemmer(plain) : plain;
    if (folded.size > 100_000) folded.clear();
    // A copy, since a slice of a long text would keep all of that text alive.
    folded.set(Buffer.from(word).toString(), Buffer.from(term).toString());
  }
  return term;
}

export interface Piece {
  /** A word, or an unbroken stretch of a script without spaces, as written. */
  text: string;
  start: number;
  isUnspaced: boolean;
}

export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  for (const match of text.matchAll(PIECE))
    pieces.push({ text: match[0], start: match.index, isUnspaced: match[1] !== undefined });
  return pieces;
}

export const charactersOf = (stretch: string): string[] => [...stretch.normalize('NFKC').replace(UNSEEN, '')];

/** A word's stem; or a stretch's bigrams and then its last character, so that every character begins a term. */
export function termsOfPiece({ text, isUnspaced }: Piece): string[] {
  if (!isUnspaced) return [foldWord(text)].filter(Boolean);
  const characters = charactersOf(text);
  return characters.map((character, index) => character + (characters[index + 1] ?? ''));
}

/** Stems and single characters: what phrases and a dictionary's headwords are made of. */
export const unitsOf = (text: string): string[] =>
  piecesOf(text).flatMap((piece) => (piece.isUnspaced ? charactersOf(piece.text) : termsOfPiece(piece)));

let stopTerms: Set<string> | undefined;

/** Made when first needed: every command that opens a campaign loads this file, and few of them stem. */
function isStopTerm(term: string): boolean {
  stopTerms ??= new Set(STOPWORDS.map(foldWord));
  return stopTerms.has(term);
}

/** Hiragana mostly spells grammar, so Abdou and Savoy drop it; here only terms made wholly of it go. */
const LONE_CHARACTER_OR_HIRAGANA = new RegExp(`^(?:[${CJK}${OTHER_UNSPACED}]|\\p{sc=Hiragana}+)$`, 'u');

export const isContentTerm = (term: string): boolean =>
  term.charCodeAt(0) < 0x80 ? !isStopTerm(term) : !LONE_CHARACTER_OR_HIRAGANA.test(term);

export function termsOf(text: string): string[] {
  const terms: string[] = [];
  for (const piece of piecesOf(text)) for (const term of termsOfPiece(piece)) terms.push(term);
  return terms;
}

/** How often each term occurs that retrieval uses. */
export function termFrequencies(terms: readonly string[]): Map<string, number> {
  const frequencies = new Map<string, number>();
  for (const term of terms) if (isContentTerm(term)) frequencies.set(term, (frequencies.get(term) ?? 0) + 1);
  return frequencies;
}

export interface Lengths {
  length: number;
  distinctTerms: number;
  maxTf: number;
}

export function lengthsOf(frequencies: ReadonlyMap<string, number>): Lengths {
  let length = 0;
  let maxTf = 0;
  for (const tf of frequencies.values()) {
    length += tf;
    if (tf > maxTf) maxTf = tf;
  }
  return { length, distinctTerms: frequencies.size, maxTf };
}

export const termsOfDocument = ({ title, text }: { title: string; text: string }): string[] =>
  termsOf(`${title}\n${text}`);
