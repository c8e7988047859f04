import { grown } from '../ir/collections.ts';
import type { IdTable } from '../ir/id-table.ts';
import { rankOrder } from '../ir/order.ts';

/** One topic of a run, best document first. Documents are numbers in `vocabulary`. */
export interface Ranking {
  vocabulary: IdTable;
  documents: Int32Array;
  scores: Float64Array;
}

/** Shared by all rankings, since fresh memory costs more here than the work done in it. `seenAt` is left zeroed. */
const scratch = {
  seenAt: new Int32Array(0),
  order: new Int32Array(0),
  documents: new Int32Array(0),
  scores: new Float64Array(0),
};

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
    const memory = new ArrayBuffer(16 * expected);
    this.scores = new Float64Array(memory, 0, expected);
    this.documents = new Int32Array(memory, 8 * expected, expected);
    this.lines = new Int32Array(memory, 12 * expected, expected);
  }

  /** Starts on a topic's lines. A ranking that it gave before is overwritten. */
  begin(): this {
    this.vocabulary.prefetch();
    this.count = 0;
    return this;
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
    const { vocabulary, count, documents, scores } = this;
    if (scratch.seenAt.length < vocabulary.size) scratch.seenAt = new Int32Array(vocabulary.size * 2);
    if (scratch.order.length < count)
      Object.assign(scratch, {
        order: new Int32Array(count),
        documents: new Int32Array(count),
        scores: new Float64Array(count),
      });
    const order = rankOrder(
      scores.subarray(0, count),
      (a, b) => vocabulary.compare(documents[a]!, documents[b]!),
      scratch.order.subarray(0, count),
    );
    const repeats: Parameters<typeof onRepeat>[] = [];
    const kept = this.arrange(order, repeats);
    for (const repeat of repeats) onRepeat(...repeat);
    return { vocabulary, documents: documents.subarray(0, kept), scores: scores.subarray(0, kept) };
  }

  /** Puts the lines in `order`, without repeats, and returns how many are left. */
  private arrange(order: Int32Array, repeats: [number, number, number][]): number {
    const { lines, documents, scores, count } = this;
    const { seenAt, documents: writtenDocuments, scores: writtenScores } = scratch;
    writtenDocuments.set(documents.subarray(0, count));
    writtenScores.set(scores.subarray(0, count));
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const at = order[i]!;
      const document = writtenDocuments[at]!;
      const other = seenAt[document]!;
      if (other !== 0) repeats.push([document, Math.min(other, lines[at]!), Math.max(other, lines[at]!)]);
      else {
        seenAt[document] = lines[at]!;
        documents[kept] = document;
        scores[kept++] = writtenScores[at]!;
      }
    }
    for (let i = 0; i < kept; i++) seenAt[documents[i]!] = 0;
    return kept;
  }
}
