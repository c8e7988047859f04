import type { PoolSettings } from '../../schema/api/pool.ts';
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

/** With what a pool that deepens holds in reserve, beyond the topic's `depth`. */
export function readWholePoolTopic(campaign: Campaign, topic: string): PoolTopic | undefined {
  const row = campaign.get<{ depth: number; documents: string; sources: Buffer }>(
    'SELECT now.depth, documents, sources FROM current_pool_topic JOIN current_depth now USING (topic) WHERE topic = ?',
    topic,
  );
  return row && { depth: row.depth, documents: row.documents.split('\n'), sources: int32sOf(row.sources) };
}

export function withoutReserve(whole: PoolTopic): PoolTopic {
  const { depth, sources } = whole;
  let within = 0;
  for (let i = 2; i < sources.length; i += 3) if (sources[i]! <= depth) within += 3;
  if (within === sources.length) return whole;
  const cut: PoolTopic = { depth, documents: [], sources: new Int32Array(within) };
  const numbers = new Int32Array(whole.documents.length).fill(-1);
  for (let from = 0, to = 0; from < sources.length; from += 3) {
    if (sources[from + 2]! > depth) continue;
    const document = sources[from]!;
    if (numbers[document]! < 0) numbers[document] = cut.documents.push(whole.documents[document]!) - 1;
    cut.sources[to++] = numbers[document]!;
    cut.sources[to++] = sources[from + 1]!;
    cut.sources[to++] = sources[from + 2]!;
  }
  return cut;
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
