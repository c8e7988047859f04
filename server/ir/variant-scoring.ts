import type { Measure } from './measures/catalogue.ts';
import { summariseSample } from './measures/inferred.ts';
import { emptyRanking, type JudgedRanking, NOT_POOLED, summarise, UNJUDGED } from './measures/judged-ranking.ts';

export interface SampledDocuments {
  /** From 0; -1 for a document outside the sampled pool. */
  strata: Int32Array;
  drawn: boolean[];
}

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
   * @param sample parallel to the arrays of grades, if any measure infers
   */
  constructor(
    rankings: readonly Int32Array[],
    documentOf: Int32Array,
    private readonly measures: readonly Measure[],
    private readonly scaleMax: number,
    private readonly sample?: SampledDocuments,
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

  /** Only what was drawn counts as judged. Any other grade was not given by chance, and would bias the estimates. */
  private infer(all: Int32Array, { strata, drawn }: SampledDocuments, scores: Float64Array[]): void {
    const grades = all.map((grade, i) =>
      grade === NOT_POOLED || strata[i]! < 0 ? NOT_POOLED : drawn[i] ? grade : UNJUDGED,
    );
    const qrels = { ...summarise(grades, 1, this.scaleMax), sample: summariseSample(grades, strata) };
    const { scratch } = this;
    const ranking = { ...scratch, strata: new Int32Array(scratch.ranks.length) };
    for (const [run, { length, ranks, documents }] of this.joined.entries()) {
      Object.assign(ranking, { length, count: 0 });
      for (let i = 0; i < documents.length; i++) {
        const document = documents[i]!;
        if (grades[document] === NOT_POOLED) continue;
        ranking.ranks[ranking.count] = ranks[i]!;
        ranking.grades[ranking.count] = grades[document]!;
        ranking.strata[ranking.count++] = strata[document]!;
      }
      for (const [index, { infers, score }] of this.measures.entries())
        if (infers) scores[index]![run] = score(ranking, qrels);
    }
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
      for (let i = 0; i < measures.length; i++)
        if (!measures[i]!.infers) scores[i]![run] = measures[i]!.score(scratch, qrels);
    }
    if (this.sample) this.infer(grades, this.sample, scores);
    this.first ??= { grades, scores };
    return scores;
  }
}
