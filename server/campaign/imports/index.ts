import { importCandidates } from './candidates.ts';
import { importDocuments } from './documents.ts';
import { importPairs } from './pairs.ts';
import { importQrels } from './qrels.ts';
import { importRuns } from './runs.ts';
import { importTopics } from './topics.ts';

export const IMPORTS = {
  topics: importTopics,
  documents: importDocuments,
  pairs: importPairs,
  runs: importRuns,
  candidates: importCandidates,
  qrels: importQrels,
};
