import { piecesOf, termsOfPiece } from './tokeniser.ts';

const LENGTH = 130;
const LEAD = 30;
const SCANNED = 100_000;

/** Spans of `text` that match the query's words, in order. */
function matchesIn(text: string, wanted: readonly string[]): [start: number, end: number][] {
  const pieces = wanted.flatMap(piecesOf);
  const stems = new Set(pieces.filter(({ isCjk }) => !isCjk).flatMap(termsOfPiece));
  const prefixes = wanted.filter((words) => /^\w{3,}\*$/.test(words)).map((words) => words.slice(0, -1).toLowerCase());
  const stretches = pieces
    .filter(({ isCjk }) => isCjk)
    .map((piece) => piece.text)
    .sort((a, b) => b.length - a.length);
  return piecesOf(text).flatMap((piece): [number, number][] => {
    const whole: [number, number][] = [[piece.start, piece.start + piece.text.length]];
    if (!piece.isCjk) {
      const matches =
        stems.has(termsOfPiece(piece)[0] ?? '') ||
        prefixes.some((prefix) => piece.text.toLowerCase().startsWith(prefix));
      return matches ? whole : [];
    }
    if (stretches.length === 0) return [];
    const pattern = new RegExp(stretches.join('|'), 'g');
    const found = Array.from(piece.text.matchAll(pattern), ({ 0: match, index }): [number, number] => [
      piece.start + index,
      piece.start + index + match.length,
    ]);
    // Half-width text matches only once folded, which moves the offsets.
    return found.length === 0 && pattern.test(piece.text.normalize('NFKC')) ? whole : found;
  });
}

/** The passage with the most matches, as plain parts: never markup. */
export function snippetOf(fullText: string, wanted: readonly string[]): { text: string; match: boolean }[] {
  const text = fullText.slice(0, SCANNED).replace(/\s/g, ' ');
  const matches = matchesIn(text, wanted).slice(0, 200);
  const within = (from: number) => matches.filter(([start, end]) => start >= from && end <= from + LENGTH);
  const boundary = (at: number) => {
    const space = text.indexOf(' ', at);
    if (at <= 0 || at >= text.length) return Math.max(0, Math.min(at, text.length));
    return space >= 0 && space < at + 15 ? space : at + Number(/[\udc00-\udfff]/.test(text[at]!));
  };
  const starts = [0, ...matches.map(([start]) => boundary(start - LEAD))];
  const from = starts.reduce((best, start) => (within(start).length > within(best).length ? start : best));
  const to = boundary(from + LENGTH);
  const parts = [{ text: from > 0 ? '…' : '', match: false }];
  let at = from;
  for (const [start, end] of within(from)) {
    parts.push({ text: text.slice(at, start), match: false }, { text: text.slice(start, end), match: true });
    at = end;
  }
  parts.push({ text: text.slice(at, to) + (to < text.length ? '…' : ''), match: false });
  return parts.filter((part) => part.text !== '');
}
