/** What scoring needs to know of a sampled pool. */

import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { count, getOrAdd } from '../../ir/collections.ts';
import type { Measure } from '../../ir/measures/catalogue.ts';
import { isDrawn, placeIn } from '../../ir/sampling.ts';
import type { SampledDocuments } from '../../ir/variant-scoring.ts';
import { isJudgedInPart } from '../state/judged-in-part.ts';
import type { Snapshot } from '../state/snapshot.ts';
import type { TopicState } from '../state/topic-state.ts';

/** A model's labels are there to fill the holes that xinfAP would estimate. */
export const usualMeasure = (snapshot: Snapshot, fillWith?: string): string =>
  isJudgedInPart(snapshot) && fillWith === undefined ? 'xinfAP' : 'AP';

export function sampledDocuments({ sample }: TopicState, documents: readonly string[]): SampledDocuments {
  const numbers = new Map<string, number>();
  const places = documents.map((document) => placeIn(sample, document));
  return {
    strata: Int32Array.from(places, (place) => (place ? getOrAdd(numbers, place.stratum, () => numbers.size) : -1)),
    drawn: places.map((place) => place?.drawn ?? false),
  };
}

/** Works that were drawn, and have no final grade. */
export const missingFromSample = ({ sample, works }: TopicState): number =>
  count(works, ({ verdict, documents }) => verdict.grade === null && sample && isDrawn(sample, documents));

export function sampleWarnings(measures: readonly Measure[], missing: number): Message[] {
  const plain = measures.filter(({ infers }) => !infers).map(({ name }) => name);
  return [
    ...(plain.length > 0 ? [problem('plain-measure-on-sample', { measures: plain.join(', ') })] : []),
    ...(missing > 0
      ? [
          `${plural(missing, 'sampled work')} without a final judgment. xinfAP and infNDCG treat these as not drawn, which is fair only if they are like the rest of their stratum.`,
        ]
      : []),
  ];
}
