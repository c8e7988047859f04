/** Sampled pools, after Yilmaz, Kanoulas and Aslam (SIGIR 2008): strata by best rank, and a share of each to judge. */
import type { PoolSettings } from '../../schema/api/pool.ts';
import { problem } from '../../schema/problems/catalogue.ts';
import { groupBy } from './collections.ts';
import { compareIds } from './order.ts';
import { Refusal } from './refusal.ts';

export interface Stratum {
  /** Its last rank. */
  depth: number;
  rate: number;
}

export interface Place {
  stratum: string;
  /** To be judged. */
  drawn: boolean;
}

/** The place of each of a topic's pooled documents. */
export type Sample = Map<string, Place>;

/** A topic with no sample is one stratum, drawn whole. */
export const placeIn = (sample: Sample | undefined, document: string): Place | undefined =>
  sample ? sample.get(document) : { stratum: '1', drawn: true };

/** Undefined for a pool that is judged whole. */
export function strataOf({ sample, depth, minYield }: PoolSettings): Stratum[] | undefined {
  if (sample === undefined) return undefined;
  if (minYield !== undefined) throw new Refusal(problem('sample-and-yield'), 'usage');
  const refuse = (fault: string) => new Refusal(problem('improper-sample', { sample, fault }), 'usage');
  let previous = 0;
  const strata = sample.split(',').map((part) => {
    const [, rank, share] = /^\s*(\d+)\s*:\s*(\d*\.?\d+)\s*$/.exec(part) ?? [];
    if (share === undefined) throw refuse(`"${part.trim()}" is not a rank and a share`);
    const stratum = { depth: Number(rank), rate: Number(share) };
    if (stratum.rate === 0 || stratum.rate > 1) throw refuse(`a share is above 0 and at most 1, which ${share} is not`);
    if (stratum.depth <= previous) throw refuse(`the ranks must rise, and ${rank} is not beyond ${previous}`);
    previous = stratum.depth;
    return stratum;
  });
  if (previous !== depth) throw refuse(`the last stratum ends at rank ${previous}, but the depth is ${depth}`);
  return strata;
}

/** Rounded up; but 0.07 of 100 is 7, although the product of the two floats is a little more. */
const sampleSize = (works: number, rate: number) => Math.ceil(Number((works * rate).toPrecision(12)));

/** Each stratum's works with the lowest lots are drawn, so a higher rate keeps the earlier sample. */
export function drawSample(
  works: readonly { id: string; documents: readonly string[]; bestRank: number }[],
  strata: readonly Stratum[],
  lotOf: (work: string) => string,
): Sample {
  const sample: Sample = new Map();
  const byStratum = groupBy(works, ({ bestRank }) => strata.findIndex(({ depth }) => bestRank <= depth));
  for (const [index, { rate }] of strata.entries()) {
    const members = (byStratum.get(index) ?? [])
      .map(({ id, documents }) => ({ documents, lot: lotOf(id) }))
      .sort((a, b) => compareIds(a.lot, b.lot));
    const size = sampleSize(members.length, rate);
    for (const [place, { documents }] of members.entries())
      for (const document of documents) sample.set(document, { stratum: String(index + 1), drawn: place < size });
  }
  return sample;
}

/** Whether a work was drawn, through any of its documents. */
export const isDrawn = (sample: Sample, documents: readonly string[]): boolean =>
  documents.some((document) => sample.get(document)?.drawn);

/** Documents that were paired after the draw may have several places. The one that was drawn speaks for the work. */
export function placeOfWork(sample: Sample, documents: readonly string[]): Place | undefined {
  const places = documents.flatMap((document) => sample.get(document) ?? []);
  return places.find(({ drawn }) => drawn) ?? places[0];
}
