import { grown } from '../ir/collections.ts';
import type { IdTable } from '../ir/id-table.ts';
import { rankOrder } from '../ir/order.ts';

/** One topic of a run, best document first. Documents are numbers in `vocabulary`. */
export interface Ranking {
  vocabulary: IdTable;
  documents: Int32Array;
  scores: Float64Array;
}

/** Where each document was last seen. Shared, and left zeroed, so that finding repeats allocates nothing. */
let seenAt = new Int32Array(0);

/** Gathers one topic's lines in file order. */
export class RankingBuilder {
  count = 0;
  private documents: Int32Array;
  private scores: Float64Array;
  private lines: Int32Array;

  constructor(
    readonly vocabulary: IdTable,
    expected: number,
  ) {
    this.documents = new Int32Array(expected);
    this.scores = new Float64Array(expected);
    this.lines = new Int32Array(expected);
  }

  add(document: number, score: number, line: number): void {
    if (this.count === this.documents.length) {
      const room = this.count * 2 + 16;
      this.documents = grown(this.documents, room);
      this.scores = grown(this.scores, room);
      this.lines = grown(this.lines, room);
    }
    this.documents[this.count] = document;
    this.scores[this.count] = score;
    this.lines[this.count++] = line;
  }

  /** Of a repeated document, the higher-ranked line stays; `onRepeat` hears of the two. */
  finish(onRepeat: (document: number, earlierLine: number, laterLine: number) => void): Ranking {
    const { vocabulary, lines, documents: unordered, scores: unorderedScores } = this;
    const order = rankOrder(unorderedScores.subarray(0, this.count), (a, b) =>
      vocabulary.compare(unordered[a]!, unordered[b]!),
    );
    if (seenAt.length < vocabulary.size) seenAt = new Int32Array(vocabulary.size * 2);
    const seen = seenAt;
    const documents = new Int32Array(order.length);
    const scores = new Float64Array(order.length);
    let kept = 0;
    try {
      for (let i = 0; i < order.length; i++) {
        const at = order[i]!;
        const document = unordered[at]!;
        if (seen[document] !== 0) {
          onRepeat(document, Math.min(seen[document]!, lines[at]!), Math.max(seen[document]!, lines[at]!));
          continue;
        }
        seen[document] = lines[at]!;
        documents[kept] = document;
        scores[kept++] = unorderedScores[at]!;
      }
    } finally {
      for (let i = 0; i < kept; i++) seen[documents[i]!] = 0;
    }
    return { vocabulary, documents: documents.subarray(0, kept), scores: scores.subarray(0, kept) };
  }
}
