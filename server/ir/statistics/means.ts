import { sum } from '../collections.ts';

type Values = readonly number[] | Float64Array;

export const mean = (values: Values): number => sum(values) / values.length;

/** Sakai et al. (NTCIR-5), equation 6. */
export function geometricMean(values: Values): number {
  const shift = 0.00001;
  return Math.max(0, Math.exp(mean(values.map((value) => Math.log(value + shift)))) - shift);
}

export const MEANS = { arithmetic: mean, geometric: geometricMean };

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** With n − 1 degrees of freedom. */
export function standardDeviation(values: Values): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}
