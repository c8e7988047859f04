import type { Grade, QrelsFormat } from '../../schema/api/campaign.ts';
import { problem } from '../../schema/problems/catalogue.ts';
import type { Message } from '../../schema/problems/message.ts';
import { plural, thousands } from '../../schema/view/number.ts';
import { IdTable } from '../ir/id-table.ts';
import { ALIKE_FIELDS, type Columns, liesOutside, TopicCursor } from './decoding/columns.ts';
import { LIMITS } from './decoding/limits.ts';
import { quote } from './decoding/problems.ts';
import type { TextSource } from './decoding/text-source.ts';
import { type ColumnReader, readColumns } from './layout/short-columns.ts';
import { isFlag, type QrelsRole, qrelsKind } from './qrels-layout.ts';

/** One topic's lines: `values` and `lines` run parallel to `documents`. */
export interface TopicLines {
  documents: IdTable;
  values: number[];
  lines: number[];
  /** Likewise in sampled qrels, and otherwise empty. */
  strata: string[];
}

export interface GradeReading {
  /** A number for the grade as written, or what is wrong with it. */
  valueOf(text: string): number | { fault: Message };
  /** Whether a word in column 2 is a grade, which marks NTCIR's shape. */
  isLabel(text: string): boolean;
  /** Hears the `L` numbers at the start of NTCIREVAL's shape, and may give another reading for such a file. */
  ofLevels?(levels: readonly number[], warn: (warning: Message) => void): GradeReading;
  /** Whether one value is a higher grade than another; by default, the greater is. */
  isHigher?(value: number, other: number): boolean;
}

/** What spreadsheets, R and Python leave where nobody has judged. */
const NO_GRADE = /^(|#?N\/?A|NaN|null)$/i;

const NOT_SAMPLED = -1;

class QrelsReader implements ColumnReader<QrelsRole> {
  readonly kind;
  readonly at = { topic: -1, document: -1, grade: -1, stratum: -1, flag: -1 };
  readonly nestedValue = 'grade';
  readonly cursor: TopicCursor<TopicLines>;
  readonly counts = { lines: 0, repeated: 0, outranked: 0, ungraded: 0, blank: 0 };
  hasNegativeGrade = false;
  private readonly spellings = new IdTable();
  private readonly readings: (ReturnType<GradeReading['valueOf']> | 'none')[] = [];

  constructor(
    private readonly source: TextSource,
    private grades: GradeReading,
  ) {
    this.kind = qrelsKind(grades.isLabel);
    let documents = new IdTable();
    this.cursor = new TopicCursor(source, () => {
      documents = documents.emptyAlike();
      return { documents, values: [], lines: [], strata: [] };
    });
  }

  take(columns: Columns): void {
    const { topic, document, grade, stratum, flag } = this.at;
    const { starts, ends } = columns;
    if (flag >= 0 && !isFlag(columns.text(flag))) {
      this.source.problems.add(columns.line, `column 4 of NTCIR qrels is 0 or 1, not ${quote(columns.text(flag))}.`);
      return;
    }
    // Left out, the document would leave its stratum too, and the estimates would be wrong.
    const isUnsampled = stratum >= 0 && NO_GRADE.test(columns.text(grade)) && !NO_GRADE.test(columns.text(stratum));
    if (isUnsampled) this.counts.blank++;
    const value = isUnsampled ? NOT_SAMPLED : this.valueAt(columns, starts[grade]!, ends[grade]!, columns.line);
    if (value === undefined) return;
    const judged = this.cursor.at(columns, topic, document);
    const index = this.add(columns, judged, starts[document]!, ends[document]!, value, columns.line);
    if (!this.source.first) {
      this.source.first = { topic: columns.text(topic), document: columns.text(document), grade: columns.text(grade) };
    }
    if (stratum >= 0) this.takeStratum(columns, judged, index);
    else if (liesOutside([topic, flag], document, grade)) this.takeAlike(columns, judged);
  }

  private takeAlike(columns: Columns, judged: TopicLines): void {
    const { alike } = columns;
    const count = columns.passAlike(this.at.document, this.at.grade);
    for (let at = 0, line = columns.line - count + 1; line <= columns.line; at += ALIKE_FIELDS, line++) {
      const value = this.valueAt(columns, alike[at + 2]!, alike[at + 3]!, line);
      if (value !== undefined) this.add(columns, judged, alike[at]!, alike[at + 1]!, value, line);
    }
  }

  /** Undefined where there is no grade, or a faulty one. */
  private valueAt(columns: Columns, start: number, end: number, line: number): number | undefined {
    const spelling = this.spellings.intern(columns.view, start, end);
    if (spelling === this.readings.length) this.readings.push(this.read(columns.textAt(start, end)));
    const value = this.readings[spelling]!;
    if (typeof value === 'number') return value;
    if (value === 'none') this.counts.ungraded++;
    else this.source.problems.add(line, value.fault);
    return undefined;
  }

  private add(columns: Columns, judged: TopicLines, start: number, end: number, value: number, line: number): number {
    if (++this.counts.lines > LIMITS.linesPerFile)
      throw this.source.problems.fatal(`more lines than the limit of ${thousands(LIMITS.linesPerFile)}.`, line);
    const index = judged.documents.intern(columns.view, start, end);
    if (index === judged.values.length) {
      judged.values.push(value);
      judged.lines.push(line);
    } else this.takeAgain(columns.text(this.at.topic), judged, index, value, line);
    return index;
  }

  private takeStratum(columns: Columns, { strata, lines }: TopicLines, index: number): void {
    const stratum = columns.text(this.at.stratum).replace(/^(\d+)\.0+$/, '$1');
    strata[index] ??= stratum;
    if (!/^\S+$/.test(stratum))
      this.source.problems.add(columns.line, `a stratum is one word or number, not ${quote(stratum)}.`);
    else if (strata[index] !== stratum)
      this.source.problems.add(
        columns.line,
        `${columns.text(this.at.document)} is in stratum ${stratum} here, but in ${strata[index]} on line ${lines[index]}. A document has one stratum in a topic.`,
      );
  }

  /** Called once for each spelling of a grade. */
  private read(text: string) {
    if (this.spellings.size === 1 && this.at.grade === 2 && /^L\d+$/.test(text)) this.readAsLevels();
    this.hasNegativeGrade ||= text.startsWith('-');
    const value = this.grades.valueOf(text);
    return typeof value !== 'number' && NO_GRADE.test(text) ? 'none' : value;
  }

  private readAsLevels(): void {
    const levels = Array.from(this.source.head.matchAll(/\bL(\d+)[ \t]*$/gm), ([, level]) => Number(level));
    this.grades = this.grades.ofLevels?.(levels, (warning) => this.source.warn(warning)) ?? this.grades;
  }

  private takeAgain(topic: string, judged: TopicLines, index: number, value: number, line: number): void {
    const { documents, values, lines } = judged;
    const earlier = values[index]!;
    if (earlier === value) this.counts.repeated++;
    else if (this.source.options.keepHighestGrade) {
      this.counts.outranked++;
      if (!(this.grades.isHigher?.(value, earlier) ?? value > earlier)) return;
      values[index] = value;
      lines[index] = line;
    } else {
      const pair = { topic, document: documents.text(index) };
      this.source.problems.add(line, problem('graded-twice', { ...pair, line: lines[index]! }));
    }
  }
}

export async function readQrels(source: TextSource, grades: GradeReading): Promise<Map<string, TopicLines>> {
  const reader = new QrelsReader(source, grades);
  const { container, shape } = await readColumns(source, reader);
  const { lines, repeated, outranked, ungraded, blank } = reader.counts;
  source.problems.check();
  if (lines === blank)
    throw source.problems.fatal(
      ungraded + blank > 0 ? 'none of its rows has a grade.' : 'this file is empty: it has no judgments.',
    );
  if (repeated > 0) source.warn(`${plural(repeated, 'repeated line')} merged.`);
  if (outranked > 0) source.warn(`${plural(outranked, 'lower grade')} left out, keeping each document's highest.`);
  if (ungraded > 0) source.warn(`${plural(ungraded, 'row')} with no grade left out as unjudged.`);
  if (shape?.name === 'sampled' && !reader.hasNegativeGrade && blank === 0)
    source.warn(
      'its fourth column was read as strata and its fifth as grades, although nothing is marked -1 as not sampled.',
    );
  const isLevels = shape?.name === 'three-column' && /^L\d/.test(source.first!.grade!);
  source.format = `${container || (isLevels ? 'NTCIREVAL' : (shape?.name ?? 'plain'))} qrels`;
  return reader.cursor.topics;
}

/** `value` is 0 or 1 at a binary level, and otherwise the gain, or for NTCIREVAL the level's number. */
export function qrelsLine(
  format: Exclude<QrelsFormat, 'sampled'>,
  topic: string,
  document: string,
  grade: Grade,
  value: number,
): string {
  if (format === 'trec') return `${topic} 0 ${document} ${value}\n`;
  if (format === 'ntcireval') return `${topic} ${document} L${value}\n`;
  // A number in column 2 would read back as TREC's ignored column.
  const label = /^[\d-]/.test(grade.label) ? `L${grade.gain}` : grade.label;
  return `${topic}\t${label}\t${document}\t${Math.min(1, value)}\n`;
}

/** Without a value, the document is pooled but has no grade in the sample. */
export const sampledLine = (topic: string, document: string, stratum: string, value = NOT_SAMPLED): string =>
  `${topic} 0 ${document} ${stratum} ${value}\n`;
