import type { Campaign } from './campaign.ts';
import { isLatest, retire } from './retiring.ts';

export interface PairedDocument {
  document: string;
  lang: string;
  work: string;
}

/** Every document of the works that these documents belong to. Unpaired ones are absent. */
export const counterparts = (campaign: Campaign, ids: readonly string[]): PairedDocument[] =>
  campaign.all(
    `SELECT document, lang, work FROM current_pair WHERE work IN (
       SELECT p.work FROM json_each(?) j CROSS JOIN current_pair p ON p.document = j.value
     ) ORDER BY work, lang`,
    JSON.stringify(ids),
  );

export const allPairs = (campaign: Campaign): PairedDocument[] =>
  campaign.all('SELECT document, lang, work FROM current_pair ORDER BY work, lang');

export const pairBatches = (campaign: Campaign): Map<string, number> =>
  new Map(campaign.tuples<[string, number]>('SELECT DISTINCT work, batch FROM current_pair'));

export const hasPairs = (campaign: Campaign): boolean =>
  campaign.value('SELECT 1 FROM current_pair LIMIT 1') !== undefined;

export const pairedWorks = (campaign: Campaign): number =>
  campaign.value<number>('SELECT count(*) FROM current_pair WHERE document = work')!;

/** For each two languages, how many works have a document in both. */
export const pairsByLanguages = (campaign: Campaign) =>
  campaign.tuples<[first: string, second: string, works: number]>(
    `SELECT a.lang, b.lang, count(DISTINCT a.work) FROM current_pair a JOIN current_pair b ON b.work = a.work AND a.lang < b.lang
     GROUP BY a.lang, b.lang`,
  );

export const pairLanguages = (campaign: Campaign): string[] =>
  campaign.column('SELECT DISTINCT lang FROM current_pair');

export const batchesOfPairs = (campaign: Campaign): number[] =>
  campaign.column('SELECT DISTINCT batch FROM current_pair');

export const batchesPairing = (campaign: Campaign, ids: readonly string[]): number[] =>
  campaign.column(
    'SELECT DISTINCT batch FROM json_each(?) j CROSS JOIN current_pair p ON p.document = j.value',
    JSON.stringify(ids),
  );

/** The work of each of these documents that was paired when that batch was published. */
export const worksAsOf = (campaign: Campaign, ids: readonly string[], batch: number): Map<string, string> =>
  new Map(
    campaign.tuples<[string, string]>(
      `SELECT document, work FROM json_each(?) j CROSS JOIN pair p ON p.document = j.value
       WHERE batch <= ? AND batch NOT IN undone_batch
         AND NOT EXISTS (SELECT 1 FROM json_each(retired_by) r WHERE r.value <= ? AND r.value NOT IN undone_batch)`,
      JSON.stringify(ids),
      batch,
      batch,
    ),
  );

export const lastPairBatch = (campaign: Campaign): number =>
  campaign.value<number>('SELECT batch FROM current_pair ORDER BY batch DESC LIMIT 1') ?? 0;

export function stagePair(campaign: Campaign, batch: number, { document, lang, work }: PairedDocument): void {
  campaign.run('INSERT INTO pair VALUES (?, ?, ?, ?, NULL)', document, lang, work, batch);
}

export function retireWork(campaign: Campaign, batch: number, work: string): void {
  retire(campaign, 'pair', batch, 'work = ?', work);
}

/** A document whose own language differs from the pair table's, counting staged rows. */
export const languageClash = (campaign: Campaign) =>
  campaign.get<{ document: string; own: string; paired: string }>(
    `SELECT p.document, d.lang AS own, p.lang AS paired FROM pair p CROSS JOIN document d ON d.id = p.document
     WHERE d.lang NOT IN ('', p.lang) AND ${isLatest('p')} AND ${isLatest('d')} LIMIT 1`,
  );
