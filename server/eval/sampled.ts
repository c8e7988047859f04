/** What `eval` does besides trec_eval's job when it meets sampled qrels, or is asked for an estimate. */
import { getOrAdd } from '../ir/collections.ts';
import { listSome } from '../ir/refusal.ts';
import type { TrecMeasure } from './measures.ts';

export const MEASURES_FOR_SAMPLES = ['runid', 'num_q', 'xinfAP', 'infNDCG'];

/** Qrels of four columns are one stratum. */
export function numberStrata(names: readonly string[], documents: number): Int32Array {
  const numbers = new Map<string, number>();
  if (names.length === 0) return new Int32Array(documents);
  return Int32Array.from(names, (name) => getOrAdd(numbers, name, () => numbers.size));
}

export function plainMeasureWarnings(measures: readonly TrecMeasure[]): string[] {
  const plain = measures.filter(({ name, infers }) => !infers && !['runid', 'num_q', 'num_ret'].includes(name));
  if (plain.length === 0) return [];
  const names = listSome(
    plain.map(({ name }) => name),
    5,
  );
  return [
    `these qrels judge only a sample of the pool, which ${names} cannot allow for: such scores are biased. Use xinfAP or infNDCG.`,
  ];
}
