/** Exports that list records one after another, each through `write`. */

import { problem } from '../../../schema/problems/catalogue.ts';
import { tsvCell } from '../../formats/decoding/cells.ts';
import { scoredDocuments, writeRun } from '../../formats/runs.ts';
import { range } from '../../ir/collections.ts';
import { IdTable } from '../../ir/id-table.ts';
import type { Scored } from '../../ir/order.ts';
import { compareIds, sortedIds } from '../../ir/order.ts';
import { Refusal } from '../../ir/refusal.ts';
import { type Place, placeOfWork, type Sample } from '../../ir/sampling.ts';
import { hasSource } from '../../ir/variants.ts';
import type { Campaign } from '../../store/campaign.ts';
import { hasCopies, standingOf } from '../../store/corpus.ts';
import { documentsAfter, readDocument } from '../../store/documents.ts';
import { readPool } from '../../store/pools.ts';
import { readScoredRankings, readVocabulary } from '../../store/runs.ts';
import { wantedDocuments } from '../corpus/wanted-texts.ts';
import { listChanges } from '../history/changed-grades.ts';
import { requireRun } from '../setup/runs.ts';
import { listTopics } from '../setup/topics.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { loadTopic } from '../state/topic-state.ts';

export type Write = (text: string) => void;

const PAGE = 2000;

export const jsonLines = (records: readonly object[]) =>
  records.map((record) => `${JSON.stringify(record)}\n`).join('');

export function exportChangedGrades(campaign: Campaign, write: Write): void {
  for (const { id, at, who, what, works } of campaign.read(() => listChanges(campaign, Infinity)).reverse())
    write(jsonLines(works.map((work) => ({ change: id, at, who, what, ...work }))));
}

/** The imported documents, and then those of the campaign's works that were copied from an index. */
export function exportDocuments(campaign: Campaign, write: Write): void {
  withSnapshot(campaign, (snapshot) => {
    for (
      let page = documentsAfter(campaign, '', PAGE);
      page.length > 0;
      page = documentsAfter(campaign, page.at(-1)!.id, PAGE)
    )
      write(jsonLines(page));
    if (!hasCopies(campaign)) return;
    for (const { id, isImported, copiedFrom } of standingOf(campaign, sortedIds(wantedDocuments(snapshot).keys())))
      if (!isImported && copiedFrom !== null) write(jsonLines([readDocument(campaign, id)!]));
  });
}

export function exportTopics(campaign: Campaign, write: Write): void {
  write(jsonLines(listTopics(campaign).flatMap(({ id, texts }) => texts.map((text) => ({ id, ...text })))));
}

export interface PoolEntry {
  topic: string;
  work: string;
  documents: string[];
  runs: { run: string; rank: number }[];
  preliminary: boolean;
  interactive: boolean;
  /** In a sampled pool, for the works of runs. */
  stratum?: number;
  sampled?: boolean;
}

function placeOf(sample: Sample | undefined, documents: readonly string[]) {
  const place = sample && placeOfWork(sample, documents);
  return place && { stratum: Number(place.stratum), sampled: place.drawn };
}

/** The pool and the candidates, a topic at a time. */
export function eachPooledTopic(campaign: Campaign, visit: (entries: PoolEntry[], sample?: Sample) => void): void {
  withSnapshot(campaign, (snapshot) => {
    if (!snapshot.pool) throw new Refusal(problem('no-pool'));
    for (const topic of snapshot.topics) {
      const state = loadTopic(snapshot, topic);
      const works = state.works.filter(hasSource).sort((a, b) => compareIds(a.id, b.id));
      const draw = snapshot.pool.settings.sample ? state.sample : undefined;
      visit(
        works.map(({ id, documents, runs, preliminary, interactive }) => ({
          topic,
          work: id,
          documents,
          preliminary,
          interactive,
          runs: range(runs.length / 2).map((index) => ({
            run: snapshot.pooledRuns[runs[2 * index]!]!.name,
            rank: runs[2 * index + 1]!,
          })),
          ...placeOf(draw, documents),
        })),
        draw,
      );
    }
  });
}

const sourcesText = ({ runs, preliminary, interactive }: PoolEntry): string =>
  [...runs.map(({ run, rank }) => `${run}:${rank}`), preliminary && 'preliminary', interactive && 'interactive']
    .filter(Boolean)
    .join(' ');

/** One line for each document, with its own place in the sample, as in the sampled qrels. */
export function exportPool(campaign: Campaign, write: Write): void {
  const isSampled = readPool(campaign)?.settings.sample !== undefined;
  const placeCells = (place: Place | undefined) =>
    !isSampled ? [] : place ? [place.stratum, place.drawn ? 'yes' : 'no'] : ['', ''];
  let header = `topic\tdocument\twork\tsources${isSampled ? '\tstratum\tsampled' : ''}\n`;
  eachPooledTopic(campaign, (entries, sample) => {
    write(
      header +
        entries
          .flatMap((entry) =>
            entry.documents.map(
              (document) =>
                `${[entry.topic, document, entry.work, sourcesText(entry), ...placeCells(sample?.get(document))].map(tsvCell).join('\t')}\n`,
            ),
          )
          .join(''),
    );
    header = '';
  });
}

export function storedRankings(campaign: Campaign, name: string): Map<string, Scored[]> {
  return campaign.read(() => {
    const rankings = [...readScoredRankings(campaign, requireRun(campaign, name).id)];
    return new Map(
      rankings.map(([topic, ranking]) => [
        topic,
        scoredDocuments({ ...ranking, vocabulary: new IdTable(readVocabulary(campaign, topic)) }),
      ]),
    );
  });
}

export function exportRun(campaign: Campaign, name: string, write: Write): void {
  for (const lines of writeRun(name, storedRankings(campaign, name))) write(lines);
}
