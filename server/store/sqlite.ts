import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';

/** Required rather than imported: Node's analysis of a CommonJS module's exports is a tenth of a study's time. */
export const Sqlite: typeof BetterSqlite = createRequire(import.meta.url)('better-sqlite3');
