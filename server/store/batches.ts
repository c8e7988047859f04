/** Hiding a published batch, showing it again, and deleting what no view shows. */
import { sum } from '../ir/collections.ts';
import type { Campaign } from './campaign.ts';
import { RETIRABLE } from './retiring.ts';
import { shrink, writeWithoutMerging } from './shrinking.ts';
import { Batch, endSweep } from './staging.ts';

export function setShown(campaign: Campaign, batch: number, shown: boolean): void {
  campaign.run(shown ? 'DELETE FROM undone_batch WHERE batch = ?' : 'INSERT INTO undone_batch VALUES (?)', batch);
}

export const batchHolds = (
  campaign: Campaign,
  batch: number,
  table: 'judgment' | 'pair' | 'pool' | 'candidate',
): boolean => campaign.value(`SELECT 1 FROM ${table} WHERE batch = ? LIMIT 1`, batch) !== undefined;

export const authorsIn = (campaign: Campaign, batch: number): number[] =>
  campaign.column('SELECT DISTINCT person FROM judgment WHERE batch = ? AND person IS NOT NULL', batch);

const KEYS = { document: 'id', pair: 'document', run: 'name' } as const;

const RETIRED_BY_IT = 'EXISTS (SELECT 1 FROM json_each(present.retired_by) WHERE value = @batch)';

/** The batches whose rows stand where those of an undone one would return, or which have replaced what it replaced. */
export function batchesInTheWay(campaign: Campaign, batch: number): number[] {
  const queries = RETIRABLE.flatMap((table) => [
    `SELECT present.batch FROM ${table} own JOIN current_${table} present USING (${KEYS[table]})
     WHERE own.batch = @batch AND NOT ${RETIRED_BY_IT}`,
    `SELECT value FROM ${table} present, json_each(present.retired_by)
     WHERE present.retired_by IS NOT NULL AND ${RETIRED_BY_IT} AND value NOT IN undone_batch`,
  ]);
  const laterPool = 'SELECT batch FROM current_pool WHERE batch > @batch AND @batch IN (SELECT batch FROM pool)';
  return campaign.db
    .prepare([...queries, laterPool].join(' UNION '))
    .pluck()
    .all({ batch }) as number[];
}

/** For each table, which of its rows only an undo would show again, and the bytes that one takes. */
const KEPT_FOR_UNDO = {
  document: [
    'row NOT IN (SELECT row FROM current_document)',
    '(SELECT octet_length(title) + octet_length(text) FROM document_text t WHERE t.row = document.row)',
  ],
  pair: ['(document, batch) NOT IN (SELECT document, batch FROM current_pair)', '3 * octet_length(document)'],
  run: ['id NOT IN (SELECT id FROM current_run)', '12 * lines'],
  pool: ['batch NOT IN (SELECT batch FROM current_pool)', 'octet_length(runs)'],
  pool_topic: ['batch NOT IN (SELECT batch FROM current_pool)', 'octet_length(documents) + length(sources)'],
  sample: ['NOT imported AND batch NOT IN (SELECT batch FROM current_pool)', 'octet_length(strata)'],
  candidate: ['batch IN undone_batch', '2 * octet_length(topic || document)'],
} as const;

/** The cheap test comes first, since most rows have never been replaced or undone. */
const keptIn = (table: keyof typeof KEPT_FOR_UNDO) => {
  const touched = table in KEYS ? '(retired_by IS NOT NULL OR batch IN undone_batch) AND' : '';
  return `FROM ${table} WHERE batch <= (SELECT published FROM campaign) AND ${touched} ${KEPT_FOR_UNDO[table][0]}`;
};

const TABLES = Object.keys(KEPT_FOR_UNDO) as (keyof typeof KEPT_FOR_UNDO)[];

/** Without the search index's share, which SQLite does not tell. */
export const bytesKeptForUndo = (campaign: Campaign): number =>
  sum(TABLES.map((table) => campaign.value<number>(`SELECT total(${KEPT_FOR_UNDO[table][1]}) ${keptIn(table)}`)!));

/** The batches that cannot be hidden, or shown again, without those rows. */
export function batchesNeedingKeptRows(campaign: Campaign): number[] {
  const own = TABLES.map((table) => `SELECT batch ${keptIn(table)}`);
  const retirers = RETIRABLE.map(
    (table) =>
      `SELECT value FROM json_each((SELECT json_group_array(each.value) FROM (SELECT retired_by ${keptIn(table)}), json_each(retired_by) each))`,
  );
  const presentPool =
    'SELECT batch FROM current_pool WHERE batch > (SELECT min(batch) FROM pool WHERE batch NOT IN undone_batch)';
  return campaign.column([...own, ...retirers, presentPool].join(' UNION '));
}

/** Call it with the turn for long jobs. The judgment log is left as it is. */
export function deleteKeptRows(campaign: Campaign): void {
  const batch = new Batch(campaign, writeWithoutMerging);
  for (const table of TABLES) {
    batch.writeEach(campaign.column<number>(`SELECT rowid ${keptIn(table)}`), (row) =>
      campaign.run(`DELETE FROM ${table} WHERE rowid = ?`, row),
    );
  }
  shrink(batch);
  endSweep(campaign);
}
