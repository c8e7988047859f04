/** Two-sided tests on per-topic scores. */
import jStat from 'jstat';
import { count, sum } from '../collections.ts';
import { direction, TIE } from './correlation.ts';
import { mean, standardDeviation } from './means.ts';
import { type Random, randomIndex, shuffle } from './random.ts';

/** Exact, with ties dropped. */
export function signTest(differences: readonly number[]) {
  const wins = count(differences, (difference) => direction(difference) > 0);
  const losses = count(differences, (difference) => direction(difference) < 0);
  const untied = wins + losses;
  let logTerm = -untied * Math.LN2;
  let tail = 0;
  for (let k = 0; k <= Math.min(wins, losses); k++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((untied - k) / (k + 1));
  }
  return { wins, losses, ties: differences.length - untied, p: untied > 0 ? Math.min(1, 2 * tail) : null };
}

const varies = (values: readonly number[]) => values.length > 1 && standardDeviation(values) >= TIE;

const tStatistic = (values: readonly number[]) => mean(values) / (standardDeviation(values) / Math.sqrt(values.length));

/** With the standardised mean difference and the 95% confidence interval; null when the differences do not vary. */
export function pairedT(differences: readonly number[]) {
  if (!varies(differences)) return null;
  const freedom = differences.length - 1;
  const t = tStatistic(differences);
  const centre = mean(differences);
  const deviation = standardDeviation(differences);
  const margin = (jStat.studentt.inv(0.975, freedom) * deviation) / Math.sqrt(differences.length);
  return {
    t,
    p: jStat.ibeta(freedom / (freedom + t * t), freedom / 2, 0.5),
    effectSize: centre / deviation,
    low: centre - margin,
    high: centre + margin,
  };
}

function shareOfTrials(trials: number, isAsExtreme: () => boolean): number {
  let extreme = 0;
  for (let trial = 0; trial < trials; trial++) if (isAsExtreme()) extreme++;
  return extreme / trials;
}

/** Sakai's studentised paired bootstrap (SIGIR 2006): resamples the differences, shifted to a mean of 0. */
export function pairedBootstrap(differences: readonly number[], trials: number, random: Random): number | null {
  if (!varies(differences)) return null;
  const { length } = differences;
  const observed = Math.abs(tStatistic(differences));
  const centre = mean(differences);
  return shareOfTrials(trials, () => {
    let total = 0;
    let squares = 0;
    for (let i = 0; i < length; i++) {
      const value = differences[randomIndex(random, length)]! - centre;
      total += value;
      squares += value * value;
    }
    const variance = Math.max(0, squares - (total * total) / length) / (length - 1);
    const t = Math.abs(total) < TIE ? 0 : Math.abs(total) / Math.sqrt(variance * length);
    return t >= observed - 1e-9;
  });
}

/** Fisher's randomisation test: each topic's difference takes a random sign. */
export function randomisation(differences: readonly number[], trials: number, random: Random): number {
  const observed = Math.abs(sum(differences));
  return shareOfTrials(trials, () => {
    let total = 0;
    for (let i = 0; i < differences.length; i++) total += random() < 0.5 ? differences[i]! : -differences[i]!;
    return Math.abs(total) >= observed - TIE;
  });
}

/**
 * Carterette's randomised Tukey HSD (TOIS 2012): each topic's scores are permuted among all the runs.
 * Returns the p-value for a difference between two of the runs' means.
 */
export function randomisedTukey(scoresByRun: readonly (readonly number[])[], trials: number, random: Random) {
  const byTopic = scoresByRun[0]!.map((_, topic) => scoresByRun.map((scores) => scores[topic]!));
  const ranges = Array.from({ length: trials }, () => {
    const totals = new Float64Array(scoresByRun.length);
    for (const scores of byTopic) {
      shuffle(scores, random);
      for (let run = 0; run < totals.length; run++) totals[run]! += scores[run]!;
    }
    return (Math.max(...totals) - Math.min(...totals)) / byTopic.length;
  });
  return (difference: number): number => count(ranges, (range) => range >= Math.abs(difference) - TIE) / trials;
}
