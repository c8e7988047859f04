/** Runs, qrels and candidates. Every layout of them reaches its reader as spans of bytes, and plain lines do so unparsed. */
import { isAscii } from 'node:buffer';
import { problem } from '../../../schema/problems/catalogue.ts';
import { range } from '../../ir/collections.ts';
import { Columns } from '../decoding/columns.ts';
import { readNested } from '../decoding/json.ts';
import { idFault, quote } from '../decoding/problems.ts';
import { type Row, WHITE_SPACE } from '../decoding/rows.ts';
import type { TextSource } from '../decoding/text-source.ts';
import { contentOf, isJson } from './container.ts';
import type { Cells, RecordKind, Shape } from './kind.ts';
import { Layout, VALUES_SHOWN } from './layout.ts';
import { withStatedNames } from './stated.ts';
import { DelimitedTable } from './table.ts';

type Ids = 'topic' | 'document';

/** Where each role is in the `Columns`; -1 where the file has none. */
export type Positions<Role extends string> = Record<Role | Ids, number>;

export interface ColumnReader<Role extends string> {
  kind: RecordKind<Role | Ids>;
  /** Every role that the reader looks at. */
  at: Positions<Role>;
  /** The role of the values in JSON `{topic: {document: value}}`. */
  nestedValue?: Role;
  take(columns: Columns): void;
}

const SPACE = 32;
const QUOTE = 34;

/** No-break, ideographic and zero-width spaces would otherwise pass for part of an ID. */
const withPlainSpaces = (chunk: Buffer) =>
  isAscii(chunk) ? chunk : Buffer.from(chunk.toString().replace(/[^\S\n]|[\u200b\u0080-\u009f]/g, ' '));

/** A data frame is saved in the same nesting, but with the names of columns where topics would be. */
function isNested(source: TextSource, kind: RecordKind<string>): boolean {
  const [, outer, inner] = /^\{\s*"([^"]*)"\s*:\s*\{\s*(?:"([^"]*)")?/.exec(contentOf(source.head)) ?? [];
  if (outer === undefined || !isJson(source)) return false;
  const isName = (key = '') => key.length > 1 && kind.known(key, 1) !== undefined;
  return (
    !isName(outer) && !isName(inner) && outer !== 'schema' && !(inner === '0' && /^(\D{2,}|Unnamed: 0)$/.test(outer))
  );
}

export const foldTitle = (title: string): string => title.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();

class Feeder<Role extends string> {
  private readonly columns = new Columns();
  private roles: (Role | Ids)[] = [];

  constructor(
    private readonly source: TextSource,
    private readonly reader: ColumnReader<Role>,
  ) {}

  place(positions: Iterable<readonly [Role | Ids, number]>): void {
    const { at } = this.reader;
    for (const role of Object.keys(at) as Role[]) at[role] = -1;
    for (const [role, position] of positions) if (role in at) at[role] = position;
    this.roles = (Object.keys(at) as Role[]).filter((role) => at[role] >= 0);
  }

  takeRecord(line: number, record: Cells<Role | Ids>): void {
    const { source, reader, columns } = this;
    const topic = source.options.topicsByTitle ? this.topicTitled(line, record.topic ?? '') : (record.topic ?? '');
    if (topic === undefined) return;
    if (/\S\s+\S/.test(topic)) throw source.problems.fatal(problem('topic-is-text', { topic: quote(topic) }), line);
    const fault = idFault(topic, 'topic') ?? idFault(record.document ?? '', 'document');
    if (fault) {
      source.problems.add(line, fault);
      return;
    }
    const cells: string[] = [];
    for (const role of this.roles) cells[reader.at[role]] = role === 'topic' ? topic : (record[role] ?? '');
    columns.loadCells(cells, line);
    reader.take(columns);
  }

  takeLines(lines: Buffer, layout: Layout<Role | Ids>, skip: number): void {
    const { source, reader, columns } = this;
    const { crossCheck, table } = layout;
    // While a line may be a title or a doubt is left, no width is usual.
    const usualWidth = source.linesRead < skip || crossCheck?.isWatching ? -1 : table.width;
    columns.load(lines, source.linesRead, usualWidth);
    const admits = () => {
      if (columns.line <= skip || (columns.count !== table.width && !this.fitsAllTheSame(layout))) return false;
      if (crossCheck?.isWatching) crossCheck.see(range(table.width).map((column) => columns.text(column)));
      return true;
    };
    while (columns.next()) if (columns.count === usualWidth || admits()) reader.take(columns);
    source.linesRead = columns.line;
  }

  private fitsAllTheSame(layout: Layout<Role | Ids>): boolean {
    const { columns } = this;
    const { width } = layout.table;
    const cells = () => range(columns.count).map((column) => columns.text(column));
    const fits =
      layout.mayRunOn(columns.count, cells) || (columns.count > width && columns.text(width).startsWith('#'));
    if (!fits) this.source.problems.add(columns.line, layout.widthFault(columns.count, columns.isLast));
    return fits;
  }

  private topicTitled(line: number, title: string): string | undefined {
    const [topic, other] = this.source.options.topicsByTitle!.get(foldTitle(title)) ?? [];
    if (topic !== undefined && other === undefined) return topic;
    const cause = topic === undefined ? 'no topic of the campaign has' : `topics ${topic} and ${other} both have`;
    this.source.problems.add(line, `${cause} the title ${quote(title)}. Correct the topics, or the file.`);
    return undefined;
  }
}

/** Whether cells are words between white space, which can be scanned without being made into strings. */
function hasPlainLines(table: DelimitedTable, layout: Layout<string>, source: TextSource): boolean {
  const { header, separator, quoting } = table.dialect;
  if (header || source.options.topicsByTitle || quoting === 'sheet') return false;
  if ([...layout.mapping.values()].flat().some((column) => column < 0)) return false;
  if (separator === WHITE_SPACE) return !/(^|\s)"\S*"(\s|$)/.test(source.head.slice(0, 2000));
  return separator === '\t' && table.sample.every(({ cells }) => cells.slice(0, table.width).every(Boolean));
}

async function readNestedJson<Role extends string>(source: TextSource, feeder: Feeder<Role>, value: Role) {
  const roles = ['topic', 'document', value] as const;
  const first: string[][] = [];
  const columns = () =>
    ['Outer key', 'Inner key', 'Value'].map((name, column) => ({
      key: name.toLowerCase(),
      name,
      roles: [roles[column]!],
      values: first.map((cells) => cells[column]!),
    }));
  source.account = { roles: [], columns };
  feeder.place(roles.map((role, position) => [role, position]));
  await readNested(source, (line, topic, document, text) => {
    if (first.length < VALUES_SHOWN) first.push([topic, document, text]);
    feeder.takeRecord(line, { topic, document, [value]: text } as Cells<Role | Ids>);
  });
}

/** `container` is empty for plain lines, and otherwise CSV, JSON and so on. */
export async function readColumns<Role extends string>(
  source: TextSource,
  reader: ColumnReader<Role>,
): Promise<{ container: string; shape?: Shape }> {
  const feeder = new Feeder(source, reader);
  if (reader.nestedValue && isNested(source, withStatedNames(reader.kind, source.options))) {
    await readNestedJson(source, feeder, reader.nestedValue);
    return { container: 'JSON' };
  }
  const layout = await Layout.settle(source, reader.kind);
  const { table, shape, mapping } = layout;
  const isPlain = table instanceof DelimitedTable && hasPlainLines(table, layout, source);
  feeder.place(Array.from(mapping, ([role, [column]], index) => [role, isPlain ? column! : index] as const));
  const takeRows = (rows: Row[]) => {
    for (const row of rows) {
      const record = layout.recordOf(row);
      if (record) feeder.takeRecord(row.line, record);
    }
  };
  try {
    if (isPlain) {
      const { separator, skip } = table.dialect;
      for await (const chunk of source.chunks) {
        const lines = withPlainSpaces(chunk);
        const onlyTabs = () => table.isBetweenRows && !lines.includes(SPACE) && !lines.includes(QUOTE);
        if (separator === WHITE_SPACE || onlyTabs()) feeder.takeLines(lines, layout, skip);
        else takeRows(table.rowsIn(chunk));
      }
      takeRows(table.lastRows());
    } else for await (const rows of table.rows()) takeRows(rows);
    layout.conclude();
  } catch (error) {
    throw layout.explain(error);
  }
  return { container: isPlain || (shape && /^(TSV|table)$/.test(table.format)) ? '' : table.format, shape };
}
