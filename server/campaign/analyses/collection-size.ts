import { pairsByLanguages } from '../../store/pairs.ts';
import { collectionCounts } from '../state/collection.ts';
import type { Snapshot } from '../state/snapshot.ts';

/** The counts behind Kuriyama et al.'s Table 1. */
export const collectionSize = ({ campaign }: Snapshot) => ({
  documents: collectionCounts(campaign),
  pairs: pairsByLanguages(campaign),
});
