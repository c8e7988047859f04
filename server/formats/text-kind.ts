import { unpackedName } from './decoding/files.ts';
import type { TextSource } from './decoding/text-source.ts';
import { contentOf } from './layout/container.ts';

export const firstLines = ({ head }: TextSource): string[] =>
  contentOf(head)
    .split('\n', 50)
    .filter((line) => /[^\s,;]/.test(line));

export function firstRows(source: TextSource): string[][] {
  const lines = firstLines(source);
  const cellsOf = (line: string) =>
    line
      .replace(/["\s,;]+/g, ' ')
      .trim()
      .split(' ');
  // Past a title or header, which shows by having no digit in its first cell.
  const firstRow = lines.findIndex((line) => /\d/.test(cellsOf(line)[0]!));
  return lines.slice(Math.min(firstRow, 3)).map(cellsOf);
}

/** A run has a rank in the fourth column, which never repeats within a topic as a stratum does. */
export const areSampledQrels = (rows: readonly string[][]): boolean =>
  new Set(rows.map(([topic, , , stratum]) => `${topic} ${stratum}`)).size < rows.length &&
  rows.every((cells) => cells.length === 5 && cells[1] === '0' && /^\d+ (-1|\d)$/.test(`${cells[3]} ${cells[4]}`));

/** Topics and documents can share a shape; then the file's name decides, and failing that the length of its lines. */
export function textKind(source: TextSource, name = source.name): 'topics' | 'documents' {
  if (/topic|quer(y|ies)/i.test(name)) return 'topics';
  if (/doc|corpus|collection|passage|abstract/i.test(name)) return 'documents';
  const lines = firstLines(source);
  return lines.join('').length / lines.length > 250 ? 'documents' : 'topics';
}

/** For a table that was read as topics, unless it or the user shows that it is. A folder may be called Documents. */
export function mayBeDocuments(source: TextSource): boolean {
  const hasTopicColumn = source.account
    .columns()
    .some(
      ({ name, roles }) => /topic|quer|qid|question|desc|トピック|検索要求/i.test(name) || roles.includes('narrative'),
    );
  if (source.options.columns || hasTopicColumn || textKind(source) === 'topics') return false;
  return textKind(source, unpackedName(source.name)) === 'documents';
}
