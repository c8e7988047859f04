import type { Measure } from './measures/catalogue.ts';
import { emptyRanking, type JudgedRanking, NOT_POOLED, summarise } from './measures/judged-ranking.ts';

/**
 * Scores one topic's rankings under many sets of grades. The rankings are joined with the topic's documents once;
 * a variant is then just another array of grades over those documents.
 */
export class TopicScorer {
  private readonly joined: { length: number; ranks: Int32Array; documents: Int32Array }[];
  private readonly scratch: JudgedRanking;
  private first?: { grades: Int32Array; scores: Float64Array[] };

  /**
   * @param rankings each run's documents, as positions in `documentOf`
   * @param documentOf a position's index in the arrays of grades, or -1 if it matters under no variant
   */
  constructor(
    rankings: readonly Int32Array[],
    documentOf: Int32Array,
    private readonly measures: readonly Measure[],
    private readonly scaleMax: number,
  ) {
    this.scratch = emptyRanking(rankings.reduce((longest, { length }) => Math.max(longest, length), 0));
    const { ranks, grades: documents } = this.scratch;
    this.joined = rankings.map((ranking) => {
      let count = 0;
      for (let i = 0; i < ranking.length; i++) {
        const document = documentOf[ranking[i]!]!;
        if (document < 0) continue;
        ranks[count] = i + 1;
        documents[count++] = document;
      }
      return { length: ranking.length, ranks: ranks.slice(0, count), documents: documents.slice(0, count) };
    });
  }

  findsRelevant(run: number, grades: Int32Array): boolean {
    return this.joined[run]!.documents.some((document) => grades[document]! > 0);
  }

  /** For each measure, one score for each run. */
  score(grades: Int32Array): Float64Array[] {
    // Leaving one run out seldom changes a topic's judgments at all.
    if (this.first?.grades.every((grade, i) => grade === grades[i])) return this.first.scores;
    const qrels = summarise(grades, 1, this.scaleMax);
    const { scratch, measures } = this;
    const scores = measures.map(() => new Float64Array(this.joined.length));
    const { ranks: keptRanks, grades: keptGrades } = scratch;
    for (let run = 0; run < this.joined.length; run++) {
      const { length, ranks, documents } = this.joined[run]!;
      let count = 0;
      for (let i = 0; i < documents.length; i++) {
        const grade = grades[documents[i]!]!;
        if (grade === NOT_POOLED) continue;
        keptRanks[count] = ranks[i]!;
        keptGrades[count++] = grade;
      }
      scratch.length = length;
      scratch.count = count;
      for (let i = 0; i < measures.length; i++) scores[i]![run] = measures[i]!.score(scratch, qrels);
    }
    this.first ??= { grades, scores };
    return scores;
  }
}
