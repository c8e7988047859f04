/** One table value, several renderers. A user's text stays text in each. */
import { eastAsianWidth } from 'get-east-asian-width';
import type { Table, TableFormat } from '../../schema/api/views.ts';
import {
  FIGURE_SPACE,
  formatCell,
  type ShownCell,
  type ShownColumn,
  showCell,
  shownColumns,
} from '../../schema/view/cell.ts';
import { csvCell, oneLine, tsvCell } from '../formats/decoding/cells.ts';
import { sum } from '../ir/collections.ts';
import { latex } from './latex.ts';

function width(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, '')].reduce(
    (total, character) => total + eastAsianWidth(character.codePointAt(0)!),
    0,
  );
}

/** The header and the rows, with `protect` applied to text but not to numbers. With no title to bear it, a mark is a column. */
function grid({ columns, rows, filledWith }: Table, protect: (text: string) => string): string[][] {
  const cells = rows.map((row) =>
    columns.map((column, index) => {
      const cell = row[index] ?? null;
      return typeof cell === 'string' ? protect(cell) : formatCell(cell, column);
    }),
  );
  const header = columns.map(({ heading }) => protect(heading));
  if (filledWith === undefined) return [header, ...cells];
  return [[...header, 'Filled with model'], ...cells.map((row) => [...row, protect(filledWith)])];
}

/** The same for people, with `write` setting each cell. */
function shownGrid(
  table: Table,
  protect: (text: string) => string,
  write: (cell: ShownCell, column: ShownColumn) => string,
) {
  const columns = shownColumns(table);
  const rows = table.rows.map((row) =>
    columns.map((column) => {
      const { text, mark, best } = showCell(row, column);
      return write(
        {
          text: typeof row[column.index] === 'string' ? protect(text) : text.replaceAll(FIGURE_SPACE, ' '),
          mark: protect(mark),
          best,
        },
        column,
      );
    }),
  );
  return {
    isText: columns.map(({ format }) => format === 'text'),
    header: columns.map(({ heading }) => protect(heading)),
    rows,
  };
}

/** A wider cell overhangs its column, rather than have every other row padded to match it. */
const WIDEST_COLUMN = 200;

/** A table that padding would take past this many characters is not padded. */
const LARGEST_PADDED = 2 ** 26;

function columnWidths(lines: string[][]): number[] {
  const widths = lines[0]!.map((_, column) =>
    lines.reduce((widest, cells) => {
      const own = width(cells[column]!);
      return own > WIDEST_COLUMN ? widest : Math.max(widest, own);
    }, 0),
  );
  return sum(widths) * lines.length > LARGEST_PADDED ? widths.fill(0) : widths;
}

function aligned(table: Table): string[] {
  const { isText, header, rows } = shownGrid(table, oneLine, ({ text, mark, best }, { marked }) =>
    marked ? text + (best ? '*' : mark || ' ') : text,
  );
  const lines = [header, ...rows];
  const note = [table.columns.some(({ best }) => best !== undefined) && '*: the best.', table.note]
    .filter(Boolean)
    .join(' ');
  const widths = columnWidths(lines);
  const pad = (cell: string, column: number) => {
    const space = ' '.repeat(Math.max(0, widths[column]! - width(cell)));
    return isText[column] ? cell + space : space + cell;
  };
  return [
    oneLine(table.title),
    ...lines.map((cells) => cells.map(pad).join('  ').trimEnd()),
    ...(note ? [oneLine(note)] : []),
  ];
}

function markdown(table: Table): string[] {
  const protect = (text: string) => oneLine(text).replace(/[\\`*_[\]<>|&~]/g, '\\$&');
  const { isText, header, rows } = shownGrid(
    table,
    protect,
    ({ text, mark, best }) => (best ? `**${text}**` : text) + mark,
  );
  const rule = isText.map((text) => (text ? '---' : '---:'));
  const lines = [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return [`**${protect(table.title)}**`, '', ...lines, ...(table.note ? ['', protect(table.note)] : [])];
}

const RENDERERS: Record<TableFormat, (table: Table) => string[]> = {
  text: aligned,
  tsv: (table) => grid(table, tsvCell).map((cells) => cells.join('\t')),
  csv: (table) => grid(table, csvCell).map((cells) => cells.join(',')),
  markdown,
  latex,
};

export const renderTable = (table: Table, format: TableFormat): string => `${RENDERERS[format](table).join('\n')}\n`;
