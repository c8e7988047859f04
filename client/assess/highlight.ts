import type { Topic } from '../../schema/api/campaign.ts';
import { STOPWORDS } from '../../schema/stopwords.ts';

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const KOREAN_PARTICLE = /(?<=\p{sc=Hangul}{2})(은|는|이|가|을|를|의|에|에서|와|과|로|으로)$/u;

/** The words of a text that are worth marking. `C++` stays whole; unspaced text is cut by the browser's dictionary. */
export function keywordsOf(text: string): string[] {
  const words = text
    .split(/[\s,;、。，；"「」()（）]+/)
    .flatMap((word) =>
      UNSPACED.test(word)
        ? Array.from(new Intl.Segmenter('ja', { granularity: 'word' }).segment(word), ({ segment }) =>
            segment.replace(KOREAN_PARTICLE, ''),
          )
        : word.replace(/^[^\p{L}\p{N}.#]+|[.?!:'*]+$/gu, ''),
    );
  const useful = words.filter(
    (word) =>
      word.length > 1 &&
      /[\p{L}\p{N}]/u.test(word) &&
      !/\p{sc=Hiragana}{2}|^.\p{sc=Hiragana}$/u.test(word) &&
      !STOPWORDS.includes(word.toLowerCase()),
  );
  return [...new Map(useful.map((word) => [word.toLowerCase(), word])).values()];
}

export const topicTerms = ({ texts }: Topic): string[] =>
  keywordsOf(texts.map(({ title, description, concepts }) => `${title || description} ${concepts}`).join(' '));

function patternOf(term: string): string {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  if (UNSPACED.test(term)) return literal(term);
  // Longer words also match their usual English endings.
  const stem = /^[a-z]{4,}$/i.test(term) ? term.replace(/(?<=...)(ies|ing|ed|es|s|e|y)$/i, '') : undefined;
  const body = stem ? `${stem}(?:e|es|s|ed|ing|ings|y|ies|er|ers|al|ion|ions)?` : literal(term);
  return `(?<![\\p{sc=Latin}\\p{N}])${body}${/[\p{L}\p{N}]$/u.test(term) ? '(?![\\p{sc=Latin}\\p{N}])' : ''}`;
}

export function highlighter(terms: readonly string[]): RegExp | null {
  return terms.length > 0
    ? new RegExp(
        terms
          .toSorted((a, b) => b.length - a.length)
          .map(patternOf)
          .join('|'),
        'giu',
      )
    : null;
}

export interface Span {
  start: number;
  end: number;
}

/** Cuts a paragraph wherever a term or a passage begins or ends. Passages are in the paragraph's own offsets. */
export function segmentsOf(
  text: string,
  pattern: RegExp | null,
  passages: readonly Span[],
): { text: string; term: boolean; passage: boolean }[] {
  const terms = pattern
    ? Array.from(text.matchAll(pattern), ({ 0: found, index }) => ({ start: index, end: index + found.length }))
    : [];
  const edges = [...terms, ...passages]
    .flatMap(({ start, end }) => [start, end])
    .filter((edge) => edge > 0 && edge < text.length);
  const cuts = [...new Set([0, ...edges])].sort((a, b) => a - b);
  const covers = (spans: readonly Span[], at: number) => spans.some(({ start, end }) => start <= at && at < end);
  return cuts.map((cut, index) => ({
    text: text.slice(cut, cuts[index + 1]),
    term: covers(terms, cut),
    passage: covers(passages, cut),
  }));
}
