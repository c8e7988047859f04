/** Rules for combining rankings, from Abdou and Savoy's sections on data fusion and merging. */
import { inRankOrder, type Scored } from '../ir/order.ts';
import { standardDeviation } from '../ir/statistics/means.ts';

type Ranking = readonly Scored[];

/** Takes rankings in rank order, with one weight each. */
export type Fusion = (rankings: readonly Ranking[], weights: readonly number[]) => Scored[];

/** Rescales each ranking's scores (best first), weighs them, and combines those of one document. */
const byScore =
  (rescale: (scores: number[]) => number[], combine = (a: number, b: number) => a + b): Fusion =>
  (rankings, weights) => {
    const fused = new Map<string, number>();
    for (const [index, ranking] of rankings.entries()) {
      for (const [rank, score] of rescale(ranking.map((entry) => entry.score)).entries()) {
        const { document } = ranking[rank]!;
        const weighted = weights[index]! * score;
        fused.set(document, fused.has(document) ? combine(fused.get(document)!, weighted) : weighted);
      }
    }
    return inRankOrder([...fused].map(([document, score]) => ({ document, score })));
  };

/** Measured from the lowest score. A ranking of equal scores has no spread, and each counts as 1. */
const aboveLowest = (scores: number[], spread: number) =>
  scores.map((score) => (scores[0] === scores.at(-1) ? 1 : (score - scores.at(-1)!) / spread));

/** Each round takes as many documents from a ranking as its weight; unequal weights make it the biased round-robin. */
const roundRobin: Fusion = (rankings, weights) => {
  const turns = rankings.flatMap((ranking, index) =>
    ranking.map(({ document }, rank) => ({ document, round: Math.ceil((rank + 1) / weights[index]!) })),
  );
  const order = [...new Set(turns.sort((a, b) => a.round - b.round).map(({ document }) => document))];
  return order.map((document, rank) => ({ document, score: order.length - rank }));
};

export const FUSIONS = {
  'round-robin': roundRobin,
  raw: byScore((scores) => scores, Math.max),
  SumRSV: byScore((scores) => scores),
  /** Dividing by the size of the top score keeps the order when scores are negative. */
  MaxRSV: byScore((scores) => scores.map((score) => score / (Math.abs(scores[0]!) || 1))),
  /** Equation 8. */
  NormRSV: byScore((scores) => aboveLowest(scores, scores[0]! - scores.at(-1)!)),
  /** Equation 9, in which the mean cancels. */
  'Z-score': byScore((scores) => aboveLowest(scores, standardDeviation(scores))),
  /** Cormack, Clarke and Büttcher (SIGIR 2009), with their k = 60. */
  RRF: byScore((scores) => scores.map((_, rank) => 1 / (60 + rank + 1))),
} satisfies Record<string, Fusion>;
