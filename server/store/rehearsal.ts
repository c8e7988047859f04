import type { Campaign } from './campaign.ts';

/** The small tables that decide what the views show, and whose grades count how. */
export type Rehearsed = 'campaign' | 'undone_batch' | 'assignment' | 'grade' | 'steering';

/**
 * Reads the campaign as it will be after `apply`, on this connection alone and without the write lock. Temporary copies
 * of the tables that it writes, and of the views over them, stand in front of the real ones meanwhile.
 */
export function rehearse<T>(campaign: Campaign, tables: readonly Rehearsed[], apply: () => void, read: () => T): T {
  const views = campaign.tuples<[string, string]>("SELECT name, sql FROM main.sqlite_schema WHERE type = 'view'");
  try {
    for (const table of tables) campaign.db.exec(`CREATE TEMP TABLE ${table} AS SELECT * FROM main.${table}`);
    if (tables.includes('assignment')) campaign.db.exec('CREATE INDEX temp.rehearsed_seats ON assignment (topic)');
    for (const [, sql] of views) campaign.db.exec(sql.replace('CREATE VIEW', 'CREATE TEMP VIEW'));
    apply();
    return read();
  } finally {
    for (const [name] of views) campaign.db.exec(`DROP VIEW IF EXISTS temp.${name}`);
    for (const table of tables) campaign.db.exec(`DROP TABLE IF EXISTS temp.${table}`);
  }
}
