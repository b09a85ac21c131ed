import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { z } from 'zod';
import { messageOf } from '#shared/errors';
import { closeSqlite, openSqlite } from './sqlite-file';

/** The entry at index N takes the database from version N to N + 1. Released entries never change. */
const MIGRATIONS = [
  `CREATE TABLE state (deck TEXT, scope TEXT, name TEXT, value TEXT NOT NULL, PRIMARY KEY (deck, scope, name));
   CREATE TABLE points (key TEXT PRIMARY KEY, platform TEXT NOT NULL, userid TEXT NOT NULL, name TEXT NOT NULL,
                        login TEXT NOT NULL, points INTEGER NOT NULL CHECK (points >= 0));
   CREATE TABLE drafts (id TEXT PRIMARY KEY, path TEXT, base TEXT, deck TEXT NOT NULL);
   CREATE TABLE inbox (ticket INTEGER PRIMARY KEY, time INTEGER NOT NULL, event TEXT NOT NULL);`,
];

/** Writes that nobody waits for are gathered this long, so that a busy counter costs few disk flushes. */
const GATHER_MS = 20;
const RETRY_MS = 2_000;

type Parameter = string | number | null;
type Warn = (text: string) => void;

/** The SQLite file in the data folder. Writes are gathered into one transaction. */
export class Database {
  readonly #db: DatabaseSyncInstance;
  readonly #statements = new Map<string, StatementSyncInstance>();
  readonly #pending = new Map<string, () => void>();
  #timer: NodeJS.Timeout | undefined;
  #commit: Promise<void> | undefined;
  #failing = false;
  #closed = false;

  constructor(
    path: string,
    private readonly warn: Warn,
  ) {
    this.#db = openSqlite(path, MIGRATIONS, (keptAs) =>
      warn(
        `The database was damaged, so variables start from their decks' values, and points from 0. It is kept as ${keptAs}.`,
      ),
    );
  }

  #statement(sql: string): StatementSyncInstance {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#db.prepare(sql)));
    return statement;
  }

  rows<Row>(schema: z.ZodType<Row>, sql: string, ...parameters: Parameter[]): Row[] {
    this.#flushOrRetry();
    return z.array(schema).parse(this.#statement(sql).all(...parameters));
  }

  /** For use inside a callback given to `later`. */
  run(sql: string, ...parameters: Parameter[]): void {
    this.#statement(sql).run(...parameters);
  }

  /** Queues a write. A later one with the same key takes its place. */
  later(key: string, write: () => void): void {
    if (this.#closed) return;
    this.#pending.set(key, write);
    this.#timer ??= setTimeout(() => this.#flushOrRetry(), GATHER_MS);
  }

  /** Resolves once everything queued so far is on disk. Callers in the same turn share one flush. */
  commit(): Promise<void> {
    return (this.#commit ??= new Promise<void>((resolve) => setImmediate(resolve)).then(() => {
      this.#commit = undefined;
      this.#flush();
    }));
  }

  #flush(): void {
    if (this.#closed) throw new Error('Wiredeck is closing.');
    if (this.#pending.size === 0) return;
    this.#db.exec('BEGIN');
    try {
      for (const write of this.#pending.values()) write();
      this.#db.exec('COMMIT');
    } catch (error) {
      if (this.#db.isTransaction) this.#db.exec('ROLLBACK');
      throw error;
    }
    this.#pending.clear();
    this.#failing = false;
  }

  #flushOrRetry(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    try {
      this.#flush();
    } catch (error) {
      if (!this.#failing)
        this.warn(`Variables and unsaved edits cannot be written to disk: ${messageOf(error)}`);
      this.#failing = true;
      this.#timer = setTimeout(() => this.#flushOrRetry(), RETRY_MS);
    }
  }

  close(): void {
    this.#flushOrRetry();
    clearTimeout(this.#timer);
    this.#closed = true;
    closeSqlite(this.#db);
  }
}
