import { groupBy } from '../ir/collections.ts';
import type { Sample } from '../ir/sampling.ts';
import type { Campaign } from './campaign.ts';

type StoredStratum = [stratum: string, drawn: string[], others: string[]];

export const hasSamples = (campaign: Campaign): boolean =>
  campaign.value('SELECT 1 FROM current_sample LIMIT 1') !== undefined;

/** Where several imports name a document, the last one counts. */
function merged(rows: readonly string[]): Sample | undefined {
  const sample: Sample = new Map();
  for (const [stratum, ...parts] of rows.flatMap((json): StoredStratum[] => JSON.parse(json))) {
    for (const [index, documents] of parts.entries()) {
      const place = { stratum, drawn: index === 0 };
      for (const document of documents) sample.set(document, place);
    }
  }
  return sample.size > 0 ? sample : undefined;
}

export const readSample = (campaign: Campaign, topic: string): Sample | undefined =>
  merged(campaign.column('SELECT strata FROM current_sample WHERE topic = ? ORDER BY batch', topic));

/** Whether or not a sampled pool stands before it, and with what is being staged. */
export function importedSample(campaign: Campaign, topic: string): { sample: Sample; batches: number[] } {
  const rows = campaign.tuples<[number, string]>(
    'SELECT batch, strata FROM sample WHERE topic = ? AND imported AND batch NOT IN undone_batch ORDER BY batch, rowid',
    topic,
  );
  return { sample: merged(rows.map(([, strata]) => strata)) ?? new Map(), batches: rows.map(([batch]) => batch) };
}

export function stageSample(campaign: Campaign, batch: number, topic: string, sample: Sample, imported = false): void {
  const strata = [...groupBy(sample, ([, { stratum }]) => stratum)].map(([stratum, members]): StoredStratum => {
    const those = (wanted: boolean) => members.flatMap(([document, { drawn }]) => (drawn === wanted ? document : []));
    return [stratum, those(true), those(false)];
  });
  campaign.run('INSERT INTO sample VALUES (?, ?, ?, ?)', topic, batch, Number(imported), JSON.stringify(strata));
}
