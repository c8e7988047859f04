/** trec_eval's job, on files alone. */

import { problem } from '../../schema/problems/catalogue.ts';
import type { Message } from '../../schema/problems/message.ts';
import { printf } from '../../schema/view/number.ts';
import type { InputFile } from '../formats/decoding/files.ts';
import { quote } from '../formats/decoding/problems.ts';
import { type ReadOptions, TextSource } from '../formats/decoding/text-source.ts';
import { columnsFor } from '../formats/layout/stated.ts';
import { type GradeReading, readQrels } from '../formats/qrels.ts';
import type { Ranking, RankingBuilder } from '../formats/ranking-builder.ts';
import { readRun } from '../formats/runs.ts';
import { matchTopicIds } from '../formats/topic-matching.ts';
import { sum } from '../ir/collections.ts';
import { IdTable } from '../ir/id-table.ts';
import { summariseSample } from '../ir/measures/inferred.ts';
import {
  condense,
  emptyRanking,
  type JudgedRanking,
  joinRanking,
  relevantOnly,
  summarise,
  type TopicQrels,
  UNJUDGED,
} from '../ir/measures/judged-ranking.ts';
import { compareIds } from '../ir/order.ts';
import { listSome, Refusal } from '../ir/refusal.ts';
import { DEFAULT_SCALE, findGrade, parseGain } from '../ir/scale.ts';
import { LOG_FLOOR, type MeasureSettings, parseTrecMeasures, type TrecMeasure } from './measures.ts';
import { MEASURES_FOR_SAMPLES, numberStrata, plainMeasureWarnings } from './sampled.ts';
import { ZScores } from './z-scores.ts';

export interface EvalOptions extends MeasureSettings {
  measures: string[];
  level: number;
  perTopic?: boolean;
  /** Average over all judged topics, not only those in the run. */
  complete?: boolean;
  noSummary?: boolean;
  judgedOnly?: boolean;
  depth?: number;
  encoding?: string;
  sheet?: string;
  topicIds?: 'match' | 'keep';
  keepBestDuplicate?: boolean;
  keepHighestGrade?: boolean;
  /** Mappings for the qrels, the runs or both. */
  columns?: string[];
}

interface JudgedTopic {
  /** The judged documents come first; runs add theirs after them. */
  vocabulary: IdTable;
  grades: Int32Array;
  qrels: TopicQrels;
  /** If any measure infers. */
  strata?: Int32Array;
}

export type PackedQrels = [topic: string, Omit<JudgedTopic, 'vocabulary'> & { vocabulary: Uint8Array }][];

const ANY_INTEGER: GradeReading = {
  isLabel: (text) => /^([SABC]|L\d+)$/i.test(text),
  valueOf: (text) =>
    parseGain(text) ??
    findGrade(DEFAULT_SCALE, text)?.gain ?? { fault: `the grade ${quote(text)} is not a whole number.` },
};

/** trec_eval 10 scores a missing topic as a ranking of one unjudged document, and then sets some measures back to 0. */
const ONE_UNJUDGED = Int32Array.of(-1);
const ZEROED_WHEN_MISSING = /^(num_ret|utility|unj_\d+|rbp_resid)$/;

const line = (name: string, topic: string, value: string | number) => `${name.padEnd(22)}\t${topic}\t${value}\n`;

export class Evaluator {
  private measures: TrecMeasure[];
  private readonly topics = new Map<string, JudgedTopic>();
  private readonly builders = new Map<string, RankingBuilder>();
  private zScores?: ZScores;
  private scratch = emptyRanking(0);
  private relevantScratch = emptyRanking(0);

  constructor(private readonly options: EvalOptions) {
    this.measures = parseTrecMeasures(options.measures, options);
    if (options.judgedOnly && this.infers)
      throw new Refusal('xinfAP and infNDCG need the unjudged documents, so these cannot be dropped first.', 'usage');
  }

  private get infers(): boolean {
    return this.measures.some(({ infers }) => infers);
  }

  private preferEstimates(): void {
    const { options } = this;
    if (options.measures.length === 0 && !options.judgedOnly)
      this.measures = parseTrecMeasures(MEASURES_FOR_SAMPLES, options);
  }

  private readOptions(kind: 'qrels' | 'runs'): ReadOptions {
    const { encoding, sheet, keepHighestGrade, columns } = this.options;
    return { encoding, sheet, keepHighestGrade, ...columnsFor(kind, columns) };
  }

  async loadZScores(file: InputFile): Promise<void> {
    this.zScores = await ZScores.read(file, { encoding: this.options.encoding });
  }

  /** Returns the warnings. */
  loadQrels(file: InputFile): Promise<Message[]> {
    return TextSource.read(file, this.readOptions('qrels'), async (source) => {
      const topics = [...(await readQrels(source, ANY_INTEGER))].sort(([a], [b]) => compareIds(a, b));
      if (topics[0]![1].strata.length > 0) {
        this.preferEstimates();
        for (const warning of plainMeasureWarnings(this.measures)) source.warn(warning);
      }
      for (const [topic, { documents, values, strata }] of topics) {
        const grades = new Int32Array(values);
        for (let i = 0; i < grades.length; i++) if (grades[i]! < 0) grades[i] = UNJUDGED;
        const judged: JudgedTopic = { vocabulary: documents, grades, qrels: summarise(grades, this.options.level, 0) };
        if (this.infers) {
          judged.strata = numberStrata(strata, grades.length);
          judged.qrels.sample = summariseSample(grades, judged.strata);
        }
        this.add(topic, judged);
      }
      return source.warnings;
    });
  }

  /** For another thread's `adoptQrels`, before any run is read. */
  packQrels(): PackedQrels {
    return [...this.topics].map(([topic, judged]) => [topic, { ...judged, vocabulary: judged.vocabulary.packed() }]);
  }

  adoptQrels(packed: PackedQrels): void {
    if (packed[0]![1].strata) this.preferEstimates();
    for (const [topic, judged] of packed) this.add(topic, { ...judged, vocabulary: new IdTable(judged.vocabulary) });
  }

  private add(topic: string, judged: JudgedTopic): void {
    this.topics.set(topic, judged);
    if (judged.grades.length <= this.scratch.ranks.length) return;
    this.scratch = emptyRanking(judged.grades.length);
    this.relevantScratch = emptyRanking(judged.grades.length);
  }

  evaluate(file: InputFile): Promise<{ text: string; warnings: Message[] }> {
    const { options, topics } = this;
    return TextSource.read(file, this.readOptions('runs'), async (source) => {
      const { tag, rankings } = await readRun(source, {
        vocabularyOf: (topic) => topics.get(topic)?.vocabulary ?? new IdTable(),
        recycled: this.builders,
        singlePrecision: options.version === 9,
        anyTags: true,
        keepBestDuplicate: options.keepBestDuplicate,
      });
      const respell = matchTopicIds(source, rankings.keys(), topics.keys(), 'the qrels file', options.topicIds);
      const answered = new Map([...rankings].map(([topic, ranking]) => [respell(topic), ranking]));
      const missing = [...topics.keys()].filter((topic) => !answered.has(topic));
      if (missing.length === topics.size) {
        throw source.problems.fatal(
          `none of its topics (${listSome(rankings.keys(), 3)}) is in the qrels (${listSome(missing, 3)}).`,
        );
      }
      if (missing.length > 0 && !options.complete) {
        source.warn(problem('topics-skipped', { count: missing.length, topics: listSome(missing, 5) }));
      }
      const text = this.report(tag, answered, () =>
        source.warn('none of its documents is in the qrels. Do the two spell document IDs alike?'),
      );
      return { text, warnings: [...source.warnings, ...(this.zScores?.takeWarnings() ?? [])] };
    });
  }

  private join({ vocabulary, grades, strata }: JudgedTopic, ranking: Ranking | undefined) {
    let documents = ranking?.documents.subarray(0, this.options.depth) ?? ONE_UNJUDGED;
    if (ranking && ranking.vocabulary !== vocabulary) {
      const positions = ranking.vocabulary.positionsIn(vocabulary);
      documents = documents.map((document) => positions[document]!);
    }
    const joined = joinRanking(documents, grades, this.scratch);
    if (strata) joined.strata = joinRanking(documents, strata).grades;
    return this.options.judgedOnly ? condense(joined) : joined;
  }

  private report(tag: string, rankings: Map<string, Ranking>, onNothingJudged: () => void): string {
    const { complete, noSummary, version } = this.options;
    const totals = new Float64Array(this.measures.length);
    let text = '';
    let scored = 0;
    let judged = 0;
    for (const [topic, judgments] of this.topics) {
      // Version 9 never scores a missing topic; -c only enlarges its divisor.
      if (!rankings.has(topic) && !(complete && version === 10)) continue;
      const ranking = this.join(judgments, rankings.get(topic));
      scored++;
      judged += ranking.count;
      text += this.scoreTopic(topic, ranking, judgments.qrels, rankings.has(topic), totals);
    }
    if (judged === 0) onNothingJudged();
    return noSummary ? text : text + this.summary(tag, totals, scored);
  }

  /** Adds the topic's scores to `totals`, and returns its lines. */
  private scoreTopic(
    topic: string,
    ranking: JudgedRanking,
    qrels: TopicQrels,
    answered: boolean,
    totals: Float64Array,
  ) {
    const { measures, zScores } = this;
    const { perTopic } = this.options;
    const relevant = relevantOnly(ranking, qrels.threshold, this.relevantScratch);
    let text = '';
    for (let index = 0; index < measures.length; index++) {
      const { name, score, summary, text: describe, needsOnlyRelevant } = measures[index]!;
      if (describe && perTopic) text += line(name, topic, `'${answered ? describe(ranking) : ''}'`);
      if (summary === 'none' || summary === 'runid' || summary === 'topics') continue;
      const raw =
        answered || !ZEROED_WHEN_MISSING.test(name) ? score(needsOnlyRelevant ? relevant : ranking, qrels) : 0;
      const value = zScores ? zScores.standardise(topic, name, raw) : raw;
      totals[index]! += value;
      if (perTopic && summary !== 'geometric') text += this.scoreLine(name, topic, value, summary === 'total');
    }
    return text;
  }

  private summary(tag: string, totals: Float64Array, scored: number): string {
    const { complete } = this.options;
    const topics = complete ? this.topics.size : scored;
    const lines = this.measures.map(({ name, summary }, index) => {
      // With -c, trec_eval totals every positive grade here, whatever -l says.
      const total =
        name === 'num_rel' && complete
          ? sum([...this.topics.values()].map(({ qrels }) => qrels.ideal.length))
          : totals[index]!;
      const summaries = {
        none: () => '',
        runid: () => line(name, 'all', tag),
        topics: () => this.scoreLine(name, 'all', topics, true),
        total: () => this.scoreLine(name, 'all', total, true),
        mean: () => this.scoreLine(name, 'all', total / topics),
        geometric: () => this.scoreLine(name, 'all', Math.exp((total + (topics - scored) * LOG_FLOOR) / topics)),
      };
      return summaries[summary]();
    });
    return lines.join('');
  }

  private scoreLine(name: string, topic: string, value: number, whole = false): string {
    return this.zScores
      ? `Z${line(name, topic, printf(value, 4))}`
      : line(name, topic, whole ? value : printf(value, 4));
  }
}
