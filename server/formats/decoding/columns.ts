/** Lines of short columns, as spans of bytes. */
import { endOfWord, sameSpan, viewOf } from '../../ir/spans.ts';
import { LIMITS } from './limits.ts';
import { idFault } from './problems.ts';
import type { TextSource } from './text-source.ts';

const LF = 10;
const HASH = 35;
export const ALIKE_FIELDS = 4;

const isBlank = (byte: number) => byte === 32 || byte === 9;

/** One line, as spans of bytes. It is reused for the next. */
export class Columns {
  bytes: Buffer = Buffer.alloc(0);
  view = viewOf(this.bytes);
  readonly starts = new Int32Array(LIMITS.columns);
  readonly ends = new Int32Array(LIMITS.columns);
  /** From `passAlike`, for each line: where its document starts and ends, and where its value does. */
  readonly alike = new Int32Array(ALIKE_FIELDS * 256);
  count = 0;
  line = 0;
  /** How many columns a line may have without being looked at twice; -1 where every line needs a look. */
  usualWidth = -1;
  private position = 0;
  private lineEnd = 0;
  private length = 0;

  /** Whether this is the last line of its chunk. */
  get isLast(): boolean {
    return this.position === this.length;
  }

  /** Copies the lines, since scanning reads a little past their end. */
  load(lines: Buffer, linesBefore: number, usualWidth: number): void {
    this.reserve(lines.length);
    this.bytes.set(lines);
    this.position = 0;
    this.length = lines.length;
    this.line = linesBefore;
    this.usualWidth = usualWidth;
  }

  /** Takes one line that is already split. */
  loadCells(cells: readonly (string | undefined)[], line: number): void {
    this.reserve(3 * cells.join('').length);
    let end = 0;
    for (let column = 0; column < cells.length; column++) {
      this.starts[column] = end;
      end += this.bytes.write(cells[column] ?? '', end);
      this.ends[column] = end;
    }
    this.count = cells.length;
    this.usualWidth = -1;
    this.line = line;
  }

  private reserve(length: number): void {
    if (length + 4 <= this.bytes.length) return;
    this.bytes = Buffer.allocUnsafeSlow(Math.ceil(length * 1.1) + 4);
    this.view = viewOf(this.bytes);
  }

  /** Moves to the next line that is neither blank nor a comment. */
  next(): boolean {
    const { starts, ends, view, length } = this;
    let count = 0;
    for (let i = this.position; i < length; i++) {
      const start = i;
      i = endOfWord(view, start);
      if (i > start && count < starts.length) {
        starts[count] = start;
        ends[count++] = i;
      }
      if (view.getUint8(i) !== LF) continue;
      this.line++;
      if (count > 0 && view.getUint8(starts[0]!) !== HASH) {
        this.count = count;
        this.position = this.lineEnd = i + 1;
        return true;
      }
      count = 0;
    }
    return false;
  }

  /**
   * Passes over the next lines, as far as they differ from this one only in the columns from `document` to `value`, and
   * returns how many. Most lines do, and what was checked on this one holds for them. Their documents and values go
   * to `alike`; `line` becomes the last of them. The hot loop of every run import and evaluation.
   */
  passAlike(document: number, value: number): number {
    if (this.count !== this.usualWidth || document < 1 || value <= document) return 0;
    const { view, length, alike } = this;
    const before = this.starts[0]!;
    const beforeLength = this.starts[document]! - before;
    const after = this.ends[value]!;
    const afterLength = this.lineEnd - after;
    let { position } = this;
    let filled = 0;
    lines: while (filled < alike.length && position + beforeLength < length) {
      if (!sameSpan(view, position, view, before, beforeLength)) break;
      let start = position + beforeLength;
      let end = endOfWord(view, start);
      if (end === start || end - start > LIMITS.idBytes) break;
      alike[filled] = start;
      alike[filled + 1] = end;
      for (let column = document; column < value; column++) {
        for (start = end; isBlank(view.getUint8(start));) start++;
        end = endOfWord(view, start);
        if (end === start) break lines;
      }
      if (end + afterLength > length || !sameSpan(view, end, view, after, afterLength)) break;
      alike[filled + 2] = start;
      alike[filled + 3] = end;
      filled += ALIKE_FIELDS;
      position = end + afterLength;
    }
    this.position = position;
    this.line += filled / ALIKE_FIELDS;
    return filled / ALIKE_FIELDS;
  }

  text(column: number): string {
    return this.textAt(this.starts[column]!, this.ends[column]!);
  }

  textAt(start: number, end: number): string {
    return this.bytes.toString('utf8', start, end);
  }

  word(column: number): Word {
    const bytes = new Uint8Array(this.bytes.subarray(this.starts[column], this.ends[column]));
    return { text: this.text(column), view: viewOf(bytes), length: bytes.length };
  }

  equals(column: number, { view, length }: Word): boolean {
    const start = this.starts[column]!;
    return this.ends[column]! - start === length && sameSpan(this.view, start, view, 0, length);
  }
}

/** Whether `passAlike` from `document` to `value` holds these columns the same. */
export const liesOutside = (columns: readonly number[], document: number, value: number): boolean =>
  columns.every((column) => column < document || column > value);

/** A column's value, kept to compare later lines with. */
export interface Word {
  text: string;
  view: DataView;
  length: number;
}

/** Finds each line's topic without making a string, since consecutive lines nearly always share it. */
export class TopicCursor<State> {
  readonly topics = new Map<string, State>();
  private lastId: Word | undefined;
  private last!: State;

  constructor(
    private readonly source: TextSource,
    private readonly begin: (topic: string) => State,
  ) {}

  /** Also refuses a document ID past the limit. */
  at(columns: Columns, topicColumn: number, documentColumn: number): State {
    if (columns.ends[documentColumn]! - columns.starts[documentColumn]! > LIMITS.idBytes) {
      throw this.source.problems.fatal(
        `the document ID is longer than the limit of ${LIMITS.idBytes} bytes.`,
        columns.line,
      );
    }
    if (!this.lastId || !columns.equals(topicColumn, this.lastId)) this.move(columns, topicColumn);
    return this.last;
  }

  private move(columns: Columns, topicColumn: number): void {
    const topic = columns.text(topicColumn);
    if (!this.topics.has(topic)) {
      const fault =
        this.topics.size < LIMITS.topicsPerFile
          ? idFault(topic, 'topic')
          : `more topics than the limit of ${LIMITS.topicsPerFile}.`;
      if (fault) throw this.source.problems.fatal(fault, columns.line);
      this.topics.set(topic, this.begin(topic));
    }
    this.last = this.topics.get(topic)!;
    this.lastId = columns.word(topicColumn);
  }
}
