/** Estimates from a stratified sample of the pool (Yilmaz, Kanoulas and Aslam, SIGIR 2008), as NIST's sample_eval makes them. */
import { increment, sum } from '../collections.ts';
import { type Formula, share } from './formulas.ts';
import { NOT_POOLED, type SampleSummary } from './judged-ranking.ts';

/** `strata` run parallel to `grades`, and are numbered from 0. */
export function summariseSample(grades: Int32Array, strata: Int32Array): SampleSummary {
  const totals: { pooled: number; judged: number; gains: Map<number, number> }[] = [];
  for (const [index, grade] of grades.entries()) {
    if (grade === NOT_POOLED) continue;
    while (totals.length <= strata[index]!) totals.push({ pooled: 0, judged: 0, gains: new Map() });
    const stratum = totals[strata[index]!]!;
    stratum.pooled++;
    if (grade >= 0) stratum.judged++;
    if (grade > 0) increment(stratum.gains, grade);
  }
  const estimates = new Map<number, number>();
  for (const { pooled, judged, gains } of totals)
    for (const [gain, found] of gains) increment(estimates, gain, (found * pooled) / judged);
  return {
    weights: totals.map(({ pooled, judged }) => share(pooled, judged)),
    estimates: [...estimates].sort(([a], [b]) => b - a),
  };
}

export const extendedInferredAP =
  (depth = Infinity): Formula =>
  ({ count, ranks, grades, strata }, { threshold, sample }) => {
    const { weights, estimates } = sample!;
    const above = weights.map(() => ({ pooled: 0, judged: 0, relevant: 0 }));
    let total = 0;
    for (let i = 0; i < count && ranks[i]! <= depth; i++) {
      const own = above[strata![i]!]!;
      if (grades[i]! >= Math.max(1, threshold)) {
        let relevantAbove = 0;
        for (const { pooled, judged, relevant } of above)
          relevantAbove += (pooled * (relevant + 0.00001)) / (judged + 0.00003);
        total += (weights[strata![i]!]! * (1 + relevantAbove)) / ranks[i]!;
        own.relevant++;
      }
      own.pooled++;
      if (grades[i]! >= 0) own.judged++;
    }
    return share(total, sum(estimates.map(([gain, documents]) => (gain >= threshold ? documents : 0))));
  };

/** A gain that starts beyond the cut still adds one term. That is NIST's behaviour, and official scores depend on it. */
function inferredIdeal({ estimates }: SampleSummary, depth: number): number {
  let total = 0;
  let start = 0;
  for (const [gain, documents] of estimates) {
    const end = start + Math.round(documents);
    for (let rank = start + 1; rank <= end; rank++) {
      total += gain / Math.log2(rank + 1);
      if (rank >= depth) break;
    }
    start = end;
  }
  return total;
}

export const inferredNdcg =
  (depth = Infinity): Formula =>
  ({ count, ranks, grades, strata }, { sample }) => {
    const ranked = sample!.weights.map(() => ({ pooled: 0, judged: 0, gain: 0 }));
    for (let i = 0; i < count && ranks[i]! <= depth; i++) {
      const own = ranked[strata![i]!]!;
      own.pooled++;
      if (grades[i]! < 0) continue;
      own.judged++;
      own.gain += grades[i]! / Math.log2(ranks[i]! + 1);
    }
    const gained = sum(ranked.map(({ pooled, judged, gain }) => gain * share(pooled, judged)));
    return share(gained, inferredIdeal(sample!, depth));
  };
