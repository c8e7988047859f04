import type { PoolSettings } from '../../schema/api/pool.ts';
import { IdTable } from '../ir/id-table.ts';
import { bytesOf, type Campaign, int32sOf } from './campaign.ts';
import { readSample } from './samples.ts';

export interface StoredPool {
  settings: PoolSettings;
  /** The id tells whether the run has been replaced since. */
  runs: { name: string; id: number }[];
  batch: number;
  /** Null unless it is sampled. */
  seed: number | null;
}

export interface PoolTopic {
  depth: number;
  documents: string[];
  /** Triples: position in `documents`, position in the pool's runs, rank. */
  sources: Int32Array;
}

export function readPool(campaign: Campaign): StoredPool | undefined {
  const row = campaign.get<{ settings: string; runs: string; batch: number; seed: number | null }>(
    'SELECT settings, runs, batch, seed FROM current_pool',
  );
  return row && { ...row, settings: JSON.parse(row.settings), runs: JSON.parse(row.runs) };
}

export const pooledTopics = (campaign: Campaign): string[] =>
  campaign.column('SELECT topic FROM current_pool_topic WHERE topic NOT IN dropped_topic ORDER BY topic');

export const isPooled = (campaign: Campaign, topic: string): boolean =>
  campaign.value('SELECT 1 FROM current_pool_topic WHERE topic = ?', topic) !== undefined;

export const poolDeepens = (campaign: Campaign): boolean =>
  campaign.value("SELECT 1 FROM current_pool WHERE settings ->> 'minYield' IS NOT NULL") !== undefined;

function storedTopic(campaign: Campaign, topic: string) {
  const row = campaign.get<{ depth: number; documents: string; sources: Buffer }>(
    campaign.once(poolDeepens)
      ? 'SELECT now.depth, documents, sources FROM current_pool_topic JOIN current_depth now USING (topic) WHERE topic = ?'
      : 'SELECT depth, documents, sources FROM current_pool_topic WHERE topic = ?',
    topic,
  );
  return row && { depth: row.depth, documents: row.documents, sources: int32sOf(row.sources) };
}

/** With what a pool that deepens holds in reserve, beyond the topic's `depth`. */
export function readWholePoolTopic(campaign: Campaign, topic: string): PoolTopic | undefined {
  const stored = storedTopic(campaign, topic);
  return stored && { depth: stored.depth, documents: stored.documents.split('\n'), sources: stored.sources };
}

/** The same, for a reader who wants few of the documents as strings. */
export function readPackedPoolTopic(campaign: Campaign, topic: string) {
  const stored = storedTopic(campaign, topic);
  return stored && { ...stored, documents: new IdTable(Buffer.from(stored.documents && `${stored.documents}\n`)) };
}

const [UNSEEN, UNWANTED] = [-1, -2];

/** What lies within the depth, of the documents that `wanted` names when given their positions. */
export function partOf(
  { depth, sources }: Omit<PoolTopic, 'documents'>,
  size: number,
  wanted: (document: number) => string | undefined,
): PoolTopic {
  const documents: string[] = [];
  const kept = new Int32Array(sources.length);
  const numbers = new Int32Array(size).fill(UNSEEN);
  let to = 0;
  for (let from = 0; from < sources.length; from += 3) {
    if (sources[from + 2]! > depth) continue;
    const document = sources[from]!;
    if (numbers[document] === UNSEEN) {
      const id = wanted(document);
      numbers[document] = id === undefined ? UNWANTED : documents.push(id) - 1;
    }
    if (numbers[document] === UNWANTED) continue;
    kept[to++] = numbers[document]!;
    kept[to++] = sources[from + 1]!;
    kept[to++] = sources[from + 2]!;
  }
  return { depth, documents, sources: kept.subarray(0, to) };
}

export function withoutReserve(whole: PoolTopic): PoolTopic {
  const { depth, documents, sources } = whole;
  for (let i = 2; i < sources.length; i += 3)
    if (sources[i]! > depth) return partOf(whole, documents.length, (document) => documents[document]);
  return whole;
}

export function readPoolTopic(campaign: Campaign, topic: string): PoolTopic | undefined {
  const whole = readWholePoolTopic(campaign, topic);
  return whole && withoutReserve(whole);
}

/** Whether the pool asks for the document to be judged. */
export function poolQueues(campaign: Campaign, topic: string, document: string): boolean {
  const kind = campaign.get<{ seed: number | null; minYield: number | null }>(
    "SELECT seed, settings ->> 'minYield' AS minYield FROM current_pool",
  );
  if (!kind) return false;
  if (kind.seed !== null) return readSample(campaign, topic)?.get(document)?.drawn ?? false;
  if (kind.minYield !== null) return readPoolTopic(campaign, topic)?.documents.includes(document) ?? false;
  const sql = 'SELECT instr(char(10) || documents || char(10), ?) > 0 FROM current_pool_topic WHERE topic = ?';
  return campaign.value(sql, `\n${document}\n`, topic) === 1;
}

export function stagePool(campaign: Campaign, { settings, runs, batch, seed }: StoredPool): void {
  campaign.run('INSERT INTO pool VALUES (?, ?, ?, ?)', JSON.stringify(settings), JSON.stringify(runs), batch, seed);
}

export function stagePoolTopic(
  campaign: Campaign,
  batch: number,
  topic: string,
  { depth, documents, sources }: PoolTopic,
): void {
  campaign.run(
    'INSERT INTO pool_topic VALUES (?, ?, ?, ?, ?)',
    topic,
    depth,
    batch,
    documents.join('\n'),
    bytesOf(sources),
  );
}
