/** Scores closer than this are tied. */
export const TIE = 1e-12;

export const direction = (difference: number): number => (difference >= TIE ? 1 : difference <= -TIE ? -1 : 0);

/** Kendall's tau-b; null when either ranking is one tie. */
export function kendallTau(x: readonly number[], y: readonly number[]): number | null {
  let agreement = 0;
  let orderedInX = 0;
  let orderedInY = 0;
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      const inX = direction(x[i]! - x[j]!);
      const inY = direction(y[i]! - y[j]!);
      agreement += inX * inY;
      orderedInX += inX * inX;
      orderedInY += inY * inY;
    }
  }
  return orderedInX > 0 && orderedInY > 0 ? agreement / Math.sqrt(orderedInX * orderedInY) : null;
}

/**
 * Yilmaz, Aslam and Robertson's tau_AP, which weighs the top of `estimate` most.
 * With ties, each run is compared only with those strictly above it.
 */
export function tauAP(truth: readonly number[], estimate: readonly number[]): number | null {
  let total = 0;
  let compared = 0;
  for (let i = 0; i < truth.length; i++) {
    let above = 0;
    let rightlyAbove = 0;
    for (let j = 0; j < truth.length; j++) {
      if (direction(estimate[j]! - estimate[i]!) <= 0) continue;
      above++;
      if (direction(truth[j]! - truth[i]!) > 0) rightlyAbove++;
    }
    if (above === 0) continue;
    total += rightlyAbove / above;
    compared++;
  }
  return compared > 0 && truth.some((score) => direction(score - truth[0]!)) ? (2 * total) / compared - 1 : null;
}

/** From 1 for the best score; tied scores share the better rank. */
export function ranksOf(scores: readonly number[]): number[] {
  return scores.map((score) => {
    let rank = 1;
    for (let i = 0; i < scores.length; i++) if (scores[i]! - score >= TIE) rank++;
    return rank;
  });
}
