import type Sqlite from 'better-sqlite3';
import type { Refusal } from '../ir/refusal.ts';
import { errorCode } from '../system/os.ts';

type Value = string | number | null | Uint8Array;

export const BUSY_TIMEOUT_MS = 30_000;

export interface Opening {
  /** Why it cannot be written, if it cannot. */
  readOnly?: Refusal;
  /** Throws if a file that is read without a lock has changed. */
  refuseChanged?(): void;
  beforeWrite?(): void;
  afterClose?(): void;
}

/** An open campaign file. */
export class Campaign {
  private readonly statements = new Map<string, Sqlite.Statement>();
  /** Present only during a read that has written nothing. */
  private remembered: Map<unknown, unknown> | undefined;

  constructor(
    readonly db: Sqlite.Database,
    readonly path: string,
    private readonly opening: Opening = {},
  ) {}

  get isReadOnly(): boolean {
    return this.opening.readOnly !== undefined;
  }

  private refuseIfReadOnly(): void {
    if (this.opening.readOnly) throw this.opening.readOnly;
  }

  private prepared(sql: string): Sqlite.Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.db.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepared(sql).all(...values) as Row[];
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.prepared(sql).get(...values) as Row | undefined;
  }

  tuples<Row extends unknown[]>(sql: string, ...values: Value[]): Row[] {
    return this.prepared(sql)
      .raw()
      .all(...values) as Row[];
  }

  column<T>(sql: string, ...values: Value[]): T[] {
    return this.prepared(sql)
      .pluck()
      .all(...values) as T[];
  }

  value<T>(sql: string, ...values: Value[]): T | undefined {
    return this.prepared(sql)
      .pluck()
      .get(...values) as T | undefined;
  }

  run(sql: string, ...values: Value[]): Sqlite.RunResult {
    this.refuseIfReadOnly();
    this.remembered = undefined;
    return this.prepared(sql).run(...values);
  }

  /** Sees one state of the campaign throughout, whatever others write meanwhile. */
  read<T>(work: () => T): T {
    if (this.db.inTransaction) return this.db.transaction(work).deferred();
    this.remembered = new Map();
    try {
      return this.db.transaction(work).deferred();
    } finally {
      this.remembered = undefined;
    }
  }

  /** Asks `query` only once in a read, however many topics need its answer. */
  once<T>(query: (campaign: Campaign) => T): T {
    if (!this.remembered) return query(this);
    if (!this.remembered.has(query)) this.remembered.set(query, query(this));
    return this.remembered.get(query) as T;
  }

  write<T>(work: () => T): T {
    this.refuseIfReadOnly();
    this.remembered = undefined;
    if (!this.db.inTransaction) this.opening.beforeWrite?.();
    return this.db.transaction(work).immediate();
  }

  /** Like `write`, but waits for the lock without blocking the event loop. */
  async writeSoon<T>(work: () => T): Promise<T> {
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    for (;;) {
      this.db.pragma('busy_timeout = 0');
      try {
        return this.write(work);
      } catch (error) {
        if (!isBusy(error) || Date.now() > deadline) throw error;
      } finally {
        this.db.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
      }
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }

  /** For a command that reads each page about once, and would spend longer filling a large cache than it saves. */
  keepFewPages(): this {
    this.db.exec('PRAGMA cache_size = -1500');
    return this;
  }

  /** Throws unless what was read so far can be trusted. Closing does this too. */
  confirmRead(): void {
    this.opening.refuseChanged?.();
  }

  close(): void {
    if (!this.db.open) return;
    this.db.close();
    this.opening.afterClose?.();
    this.confirmRead();
  }
}

export const isBusy = (error: unknown): boolean => errorCode(error).startsWith('SQLITE_BUSY');

export const bytesOf = (array: Int32Array | Float64Array): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** SQLite hands each blob over in a buffer of its own, so it is aligned. */
export const int32sOf = (blob: Uint8Array): Int32Array => new Int32Array(blob.buffer, blob.byteOffset, blob.length / 4);

export const float64sOf = (blob: Uint8Array): Float64Array =>
  new Float64Array(blob.buffer, blob.byteOffset, blob.length / 8);

/** Steps through an index from topic to topic, where DISTINCT would read every row. */
export const distinctTopics = (campaign: Campaign, table: string, visible = 'TRUE'): string[] =>
  campaign.column(`
    WITH RECURSIVE found (topic) AS (
      SELECT '' UNION ALL
      SELECT (SELECT topic FROM ${table} WHERE topic > found.topic AND ${visible} ORDER BY topic LIMIT 1) FROM found WHERE topic IS NOT NULL
    ) SELECT topic FROM found WHERE topic > ''`);
