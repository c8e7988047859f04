import { problem } from '../../schema/problems/catalogue.ts';
import { mappingOf } from '../../schema/view/columns.ts';
import { plural, thousands } from '../../schema/view/number.ts';
import { IdTable } from '../ir/id-table.ts';
import type { Scored } from '../ir/order.ts';
import { viewOf } from '../ir/spans.ts';
import { ALIKE_FIELDS, type Columns, liesOutside, TopicCursor, type Word } from './decoding/columns.ts';
import { parseDecimal } from './decoding/decimal.ts';
import { stemOf } from './decoding/files.ts';
import { LIMITS } from './decoding/limits.ts';
import { quote } from './decoding/problems.ts';
import type { TextSource } from './decoding/text-source.ts';
import { type ColumnReader, readColumns } from './layout/short-columns.ts';
import { statedColumns } from './layout/stated.ts';
import { RankCheck } from './rank-check.ts';
import { type Ranking, RankingBuilder } from './ranking-builder.ts';
import { RUNS, type RunRole } from './run-layout.ts';
import { areSampledQrels, firstRows } from './text-kind.ts';

export interface Run {
  /** The file's name where the shape has no tag. */
  tag: string;
  rankings: Map<string, Ranking>;
}

export interface RunOptions {
  /** Lets many runs number a topic's documents alike. */
  vocabularyOf?(topic: string): IdTable;
  /** Kept from run to run by a caller who needs only one at a time, which spares fresh memory. */
  recycled?: Map<string, RankingBuilder>;
  keepBestDuplicate?: boolean;
  /** trec_eval 9 reads scores as 32-bit floats, and so sees more ties. */
  singlePrecision?: boolean;
  /** Take the last line's tag, as trec_eval does, where tags differ. */
  anyTags?: boolean;
  /** Hears every rank, and takes over checking them against the scores. */
  onRank?(topic: string, rank: number, score: number, line: number): void;
}

const USUAL_LENGTH = 1000;

class RunReader implements ColumnReader<RunRole> {
  readonly kind = RUNS;
  readonly at = { topic: -1, document: -1, rank: -1, score: -1, tag: -1 };
  readonly nestedValue = 'score';
  readonly cursor: TopicCursor<RankingBuilder>;
  readonly rankCheck = new RankCheck();
  tag: Word | undefined;
  /** The first score such as 1,234, until another proves that commas are decimal points. */
  doubtfulComma: { line: number; text: string } | null | undefined;
  /** With no ranks, scores that are called distances are held against the order of the lines. */
  mayBeDistances = false;
  private lines = 0;
  private hasChangedTag = false;
  private mayPassAlike = false;
  /** How many of each topic's lines have their rank read. */
  private ranksWanted = 0;
  private previous: RankingBuilder | undefined;
  private readonly singlePrecision: boolean;
  /** Whoever names a column as the rank may mean distances. */
  private readonly isRankStated: boolean;
  private readonly onRank: RunOptions['onRank'];

  constructor(
    private readonly source: TextSource,
    private readonly options: RunOptions,
  ) {
    this.singlePrecision = options.singlePrecision ?? false;
    this.onRank = options.onRank;
    this.isRankStated = statedColumns(RUNS, source.options).has('rank');
    this.cursor = new TopicCursor(source, (topic) => {
      this.previous =
        options.recycled?.get(topic) ??
        new RankingBuilder(
          options.vocabularyOf?.(topic) ?? new IdTable(),
          Math.min(this.previous?.count ?? USUAL_LENGTH, USUAL_LENGTH),
        );
      options.recycled?.set(topic, this.previous);
      return this.previous.begin();
    });
  }

  take(columns: Columns): void {
    const { view, starts, ends, line } = columns;
    const { at } = this;
    let score = at.score < 0 ? -this.rankOf(columns) : parseDecimal(view, starts[at.score]!, ends[at.score]!);
    if (Number.isNaN(score) && at.score >= 0) score = this.unusualScore(columns.text(at.score), line);
    if (Number.isNaN(score)) return;
    if (this.lines === 0) this.takeFirst(columns);
    if (this.tag && !columns.equals(at.tag, this.tag)) this.changeTag(columns);
    this.count(1, line);
    const builder = this.cursor.at(columns, at.topic, at.document);
    if (builder.count < this.ranksWanted) this.takeRank(columns, builder, score);
    builder.add(
      builder.vocabulary.intern(view, starts[at.document]!, ends[at.document]!),
      this.singlePrecision ? Math.fround(score) : score,
      line,
    );
    if (builder.count >= this.ranksWanted && this.mayPassAlike) this.takeAlike(columns, builder);
  }

  private takeAlike(columns: Columns, builder: RankingBuilder): void {
    const count = columns.passAlike(this.at.document, this.at.score);
    this.count(count, columns.line);
    const { view, alike } = columns;
    const { vocabulary } = builder;
    vocabulary.prefetchEach(view, alike, ALIKE_FIELDS, count);
    let line = columns.line - count;
    for (let at = 0; at < count * ALIKE_FIELDS; at += ALIKE_FIELDS) {
      line++;
      let score = parseDecimal(view, alike[at + 2]!, alike[at + 3]!);
      if (Number.isNaN(score)) score = this.unusualScore(columns.textAt(alike[at + 2]!, alike[at + 3]!), line);
      if (Number.isNaN(score)) continue;
      builder.add(
        vocabulary.intern(view, alike[at]!, alike[at + 1]!),
        this.singlePrecision ? Math.fround(score) : score,
        line,
      );
    }
  }

  private count(lines: number, lastLine: number): void {
    this.lines += lines;
    if (this.lines <= LIMITS.linesPerFile) return;
    throw this.source.problems.fatal(
      `more lines than the limit of ${thousands(LIMITS.linesPerFile)} for one run.`,
      lastLine - (this.lines - LIMITS.linesPerFile - 1),
    );
  }

  private takeFirst(columns: Columns): void {
    const { at } = this;
    const roles = RUNS.roles.filter((role) => at[role] >= 0);
    this.source.first = Object.fromEntries(roles.map((role) => [role, columns.text(at[role])]));
    this.mayPassAlike = liesOutside([at.topic, at.tag], at.document, at.score);
    if (this.source.first.tag) this.tag = columns.word(at.tag);
    if (at.rank >= 0 && at.score >= 0) this.ranksWanted = this.onRank ? LIMITS.linesPerFile : RankCheck.LINES_A_TOPIC;
    this.mayBeDistances =
      at.rank < 0 &&
      this.source.account.columns().some(({ name, roles }) => roles.includes('score') && /dist/i.test(name));
    if (this.mayBeDistances) this.ranksWanted = RankCheck.LINES_A_TOPIC;
  }

  private takeRank(columns: Columns, builder: RankingBuilder, score: number): void {
    const { topic, rank } = this.at;
    if (this.mayBeDistances) {
      this.rankCheck.see(builder, columns.line, score);
      return;
    }
    const value = parseDecimal(columns.view, columns.starts[rank]!, columns.ends[rank]!);
    if (this.onRank) this.onRank(columns.text(topic), value, score, columns.line);
    else this.rankCheck.see(builder, value, score);
  }

  private rankOf(columns: Columns): number {
    const rank = parseDecimal(columns.view, columns.starts[this.at.rank]!, columns.ends[this.at.rank]!);
    if (this.isRankStated ? Number.isFinite(rank) : Number.isInteger(rank) && rank >= 0) return rank;
    this.source.problems.add(
      columns.line,
      `the rank ${quote(columns.text(this.at.rank))} is not a whole number. If these are scores, add the header: topic document score.`,
    );
    return NaN;
  }

  private unusualScore(text: string, line: number): number {
    const pointed = Buffer.from(text.replace(',', '.'));
    const score = text ? parseDecimal(viewOf(pointed), 0, pointed.length) : NaN;
    if (Number.isNaN(score))
      this.source.problems.add(
        line,
        `the score ${quote(text)} is not a finite number. Correct it, or remove the line.`,
      );
    else if (!/^-?[1-9]\d{0,2},\d{3}$/.test(text)) this.doubtfulComma = null;
    else if (this.doubtfulComma === undefined) this.doubtfulComma = { line, text };
    return score;
  }

  private changeTag(columns: Columns): void {
    const [was, now] = [this.tag!.text, columns.text(this.at.tag)];
    const change = `the tag changes from ${quote(was)} to ${quote(now)}.`;
    if (this.source.lacksFinalNewline && was.startsWith(now))
      throw this.source.problems.fatal(`${change} The file is cut off.`, columns.line);
    if (!this.options.anyTags)
      throw this.source.problems.fatal(`${change} Give each run a file of its own.`, columns.line);
    if (!this.hasChangedTag) this.source.warn(`on line ${columns.line} ${change} All lines are read as one run.`);
    this.hasChangedTag = true;
    this.tag = columns.word(this.at.tag);
  }
}

/** Without its rank and tag columns, a run can have the very shape of qrels, and ranks the shape of scores. */
function checkAmbiguousShapes(source: TextSource, { at }: RunReader, rankings: readonly Ranking[]): void {
  if (at.tag >= 0 || source.options.columns) return;
  const byRank = at.score < 0;
  const hasTies = rankings.some(({ scores }) => new Set(scores).size < scores.length);
  const likeGrades = rankings.every(({ scores }) =>
    scores.every((score) => Number.isInteger(score) && Math.abs(score) < 5),
  );
  if (byRank ? hasTies : likeGrades && /query-id\Wcorpus-id\Wscore/.test(source.head)) {
    throw source.problems.fatal(
      problem('other-kind', {
        cause: 'its third column holds grades rather than ranks or scores, so this looks like qrels, not a run.',
        kind: 'qrels',
      }),
    );
  }
  if (likeGrades && hasTies && areSampledQrels(firstRows(source))) {
    const cause =
      'its last two columns hold strata and grades rather than ranks and scores, so this looks like sampled qrels, not a run.';
    throw source.problems.fatal(problem('other-kind', { cause, kind: 'qrels' }));
  }
  if (byRank && rankings.every(({ scores }) => scores[0]! < -1)) {
    source.warn(
      'no topic has rank 1, yet the third column was read as ranks. If it holds scores, add the header: topic document score.',
    );
  } else if (likeGrades && hasTies) source.warn('its scores look like grades. Is it qrels rather than a run?');
}

export async function readRun(source: TextSource, options: RunOptions = {}): Promise<Run> {
  const { problems } = source;
  const reader = new RunReader(source, options);
  const { container, shape } = await readColumns(source, reader);
  if (reader.doubtfulComma) {
    problems.add(
      reader.doubtfulComma.line,
      `the comma in the score ${reader.doubtfulComma.text} could mark decimals or thousands. Write scores with a point.`,
    );
  }
  const rankings = new Map<string, Ranking>();
  let repeats = 0;
  for (const [topic, builder] of reader.cursor.topics) {
    const ranking = builder.finish((document, earlierLine, laterLine) => {
      repeats++;
      if (options.keepBestDuplicate) return;
      const id = builder.vocabulary.text(document);
      problems.add(laterLine, problem('listed-twice', { topic, document: id, line: earlierLine }));
    });
    rankings.set(topic, ranking);
  }
  problems.check();
  if (rankings.size === 0) throw problems.fatal('this file is empty: it has no line of a run.');
  checkAmbiguousShapes(source, reader, [...rankings.values()]);
  const reversed = [...reader.cursor.topics].filter(([, builder]) => reader.rankCheck.isReversed(builder));
  if (reader.mayBeDistances && reversed.length > 0) {
    const columns = source.account
      .columns()
      .map((column) => ({ ...column, roles: column.roles.map((role) => (role === 'score' ? 'rank' : role)) }));
    source.warn(problem('scores-are-distances', { byRank: mappingOf(columns) }));
  } else if (reversed.length > 0) {
    const byRank = mappingOf(source.account.columns(), (role) => role !== 'score');
    source.warn(problem('ranks-contradict', { count: reversed.length, topic: reversed[0]![0], byRank }));
  }
  if (repeats > 0) source.warn(`${plural(repeats, 'repeated document')} left out, keeping the higher-ranked line.`);
  source.format = `${container || (shape?.name ?? (reader.at.tag >= 0 || reader.at.score === 4 ? 'TREC' : 'plain'))} run`;
  return { tag: reader.tag?.text ?? stemOf(source.name), rankings };
}

export const scoredDocuments = ({ vocabulary, documents, scores }: Ranking): Scored[] =>
  Array.from(documents, (document, rank) => ({ document: vocabulary.text(document), score: scores[rank]! }));

/** Scores are written in full, so that reading the run back gives the same order. */
export function* writeRun(
  tag: string,
  rankings: Iterable<readonly [topic: string, ranking: readonly Scored[]]>,
): Generator<string> {
  for (const [topic, ranking] of rankings) {
    yield ranking
      .map(({ document, score }, index) => `${topic} Q0 ${document} ${index + 1} ${score} ${tag}\n`)
      .join('');
  }
}
