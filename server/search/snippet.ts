import { charactersOf, piecesOf, termsOfPiece, unitsOf } from '../ir/tokeniser.ts';
import { prefixAsTyped } from './query.ts';

const LENGTH = 130;
const LEAD = 30;

interface Match {
  start: number;
  end: number;
  /** Which of the query's words or phrases it is. */
  part: number;
}

/** The text's stems and single characters, with where each is written. */
function placedUnits(text: string) {
  const [units, starts, ends] = [[] as string[], [] as number[], [] as number[]];
  const place = (unit: string, start: number, length: number) => {
    units.push(unit);
    starts.push(start);
    ends.push(start + length);
  };
  for (const piece of piecesOf(text)) {
    if (!piece.isUnspaced) for (const term of termsOfPiece(piece)) place(term, piece.start, piece.text.length);
    else {
      const isPlain = charactersOf(piece.text).join('') === piece.text;
      // A half-width kana and its voicing mark fold into one character.
      for (const { 0: written, index } of piece.text.matchAll(/.[\uff9e\uff9f\u3099\u309a\u1160-\u11ff]*/gu))
        for (const unit of isPlain ? written : charactersOf(written)) place(unit, piece.start + index, written.length);
    }
  }
  return { units, starts, ends };
}

/** Where the query's words and phrases stand, in order and without overlap. */
function matchesIn(text: string, wanted: readonly string[]): Match[] {
  const { units, starts, ends } = placedUnits(text);
  const phrases = wanted
    .map((words) => ({ phrase: unitsOf(words), isOpen: words.endsWith('*'), typed: prefixAsTyped(words) }))
    .filter(({ phrase }) => phrase.length > 0)
    .sort((a, b) => b.phrase.length - a.phrase.length);
  const matches: Match[] = [];
  for (let at = 0; at < units.length; at++) {
    const part = phrases.findIndex(({ phrase, isOpen, typed }) =>
      phrase.every((unit, index) =>
        isOpen && index === phrase.length - 1 && unit.length > 2
          ? units[at + index]?.startsWith(unit) || units[at + index]?.startsWith(typed ?? unit)
          : units[at + index] === unit,
      ),
    );
    if (part < 0) continue;
    const start = starts[at]!;
    at += phrases[part]!.phrase.length - 1;
    if (start >= (matches.at(-1)?.end ?? 0)) matches.push({ start, end: ends[at]!, part });
  }
  return matches;
}

/** The neighbouring matches that show most of the query. A word counts for more the rarer it is in this text. */
function bestRun(matches: readonly Match[]): Match[] {
  const counts: number[] = [];
  for (const { part } of matches) counts[part] = (counts[part] ?? 0) + 1;
  let best = { run: [] as Match[], worth: 0 };
  let last = 0;
  for (const [first, { start }] of matches.entries()) {
    last = Math.max(last, first + 1);
    while (last < matches.length && matches[last]!.end <= start + LENGTH - LEAD) last++;
    const run = matches.slice(first, last);
    const worth = [...new Set(run.map(({ part }) => part))].reduce((sum, part) => sum + 1 + 1 / counts[part]!, 0);
    if (worth > best.worth) best = { run, worth };
  }
  // Matches that come again later in the run would only push the rest towards the snippet's end.
  const needed = best.run.findIndex(
    ({ part }, index) => best.run.findLastIndex((other) => other.part === part) === index,
  );
  return best.run.slice(needed);
}

/** The passage that best shows the match, as plain parts and never markup, and the offset of its first match. */
export function snippetOf(text: string, wanted: readonly string[]) {
  const matches = matchesIn(text, wanted);
  const run = bestRun(matches);
  const boundary = (at: number) => {
    if (at <= 0 || at >= text.length) return Math.max(0, Math.min(at, text.length));
    const space = text.slice(at, at + 15).search(/\s/);
    return at + (space >= 0 ? space : Number(/[\udc00-\udfff]/.test(text[at]!)));
  };
  const [matchAt, runEnd] = [run[0]?.start ?? 0, run.at(-1)?.end ?? 0];
  const from = runEnd <= LENGTH ? 0 : boundary(matchAt - LEAD);
  const to = Math.max(boundary(from + LENGTH), runEnd);
  const part = (start: number, end: number, match = false) => ({
    text: text.slice(start, end).replace(/\s/g, ' '),
    match,
  });
  const parts = [{ text: from > 0 ? '…' : '', match: false }];
  let at = from;
  for (const { start, end } of matches.filter(({ start, end }) => start >= from && end <= to)) {
    parts.push(part(at, start), part(start, end, true));
    at = end;
  }
  parts.push({ text: part(at, to).text + (to < text.length ? '…' : ''), match: false });
  return { snippet: parts.filter((each) => each.text !== ''), matchAt };
}
