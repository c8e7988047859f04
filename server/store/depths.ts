/** How deep the topics of a pool that deepens by yield have gone. The migration explains the tables. */
import type { Campaign } from './campaign.ts';

export interface Steering {
  depth: number;
  stopped: boolean;
}

function steeringIn(campaign: Campaign, source: string, topic: string): Steering | undefined {
  const row = campaign.get<{ depth: number; stopped: number }>(
    `SELECT depth, stopped FROM ${source} WHERE batch = (SELECT batch FROM current_pool) AND topic = ?`,
    topic,
  );
  return row && { depth: row.depth, stopped: row.stopped === 1 };
}

/** Undefined for a topic that is not in the pool. */
export const depthOf = (campaign: Campaign, topic: string) => steeringIn(campaign, 'current_depth', topic);

/** The organizer's own part in that. */
export const steeringOf = (campaign: Campaign, topic: string) => steeringIn(campaign, 'steering', topic);

export function writeSteering(campaign: Campaign, pool: number, topic: string, steering: Steering | null): void {
  campaign.run('DELETE FROM steering WHERE batch = ? AND topic = ?', pool, topic);
  if (steering)
    campaign.run('INSERT INTO steering VALUES (?, ?, ?, ?)', pool, topic, steering.depth, Number(steering.stopped));
}

/** The last change, unless a browser has sent something on the topic since. */
export const causeOfDeepening = (campaign: Campaign, topic: string): number =>
  campaign.value<number>(
    `SELECT id FROM change WHERE id = (SELECT max(id) FROM change) AND at >= coalesce((
       SELECT at FROM judgment WHERE seq = (SELECT max(seq) FROM judgment WHERE topic = ? AND batch = 0)
     ), 0)`,
    topic,
  ) ?? 0;

export function addDeepening(campaign: Campaign, pool: number, topic: string, depth: number, cause: number): void {
  campaign.run('INSERT INTO deepening VALUES (?, ?, ?, ?)', pool, topic, depth, cause);
}

/** Rises whenever the rule takes a topic deeper. */
export const lastDeepening = (campaign: Campaign): number =>
  campaign.value<number | null>('SELECT max(rowid) FROM deepening') ?? 0;

/** The greatest depth to which the rule has taken a topic, other than as a consequence of this change or of what it undid. */
export const depthEarned = (campaign: Campaign, pool: number, topic: string, change: number): number =>
  campaign.value<number | null>(
    `WITH RECURSIVE chain (id) AS (SELECT ? UNION SELECT undoes FROM change JOIN chain USING (id) WHERE undoes IS NOT NULL)
     SELECT max(depth) FROM deepening
     WHERE batch = ? AND topic = ? AND change NOT IN chain AND change NOT IN (SELECT id FROM change WHERE undone)`,
    change,
    pool,
    topic,
  ) ?? 0;
