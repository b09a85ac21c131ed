import { z } from 'zod';
import { tryParseJson, type Json } from '#shared/json';
import type { Database } from './database';

const rowSchema = z.object({ name: z.string(), value: z.string() });

/** Named values of one deck, read from memory and written through to the database. */
export class KeptValues {
  readonly #values = new Map<string, Json>();

  constructor(
    private readonly database: Database,
    private deck: string,
    private readonly scope: string,
    warn: (text: string) => void,
  ) {
    const sql = 'SELECT name, value FROM state WHERE deck = ? AND scope = ? ORDER BY rowid';
    for (const row of database.rows(rowSchema, sql, deck, scope)) {
      // Names are stored as JSON, because SQLite text cannot hold every string.
      const [name, value] = [tryParseJson(row.name), tryParseJson(row.value)];
      if (typeof name === 'string' && value !== undefined) this.#values.set(name, value);
      else warn(`The kept value of ${row.name} is damaged, so it starts afresh.`);
    }
  }

  get entries(): ReadonlyMap<string, Json> {
    return this.#values;
  }

  /** `undefined` deletes. */
  set(name: string, value: Json | undefined): void {
    if (value === undefined) this.#values.delete(name);
    else this.#values.set(name, value);
    const { database, deck, scope } = this;
    database.later(`state\0${deck}\0${scope}\0${name}`, () => {
      const key = [deck, scope, JSON.stringify(name)];
      if (value === undefined)
        return database.run('DELETE FROM state WHERE deck = ? AND scope = ? AND name = ?', ...key);
      const sql = 'INSERT INTO state VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET value = excluded.value';
      database.run(sql, ...key, JSON.stringify(value));
    });
  }

  clear(): void {
    for (const name of this.#values.keys()) this.set(name, undefined);
  }

  /** From now on the values belong to another deck file, and replace what was kept for that one. */
  copyTo(deck: string, keepOriginal: boolean): void {
    const values = [...this.#values];
    if (!keepOriginal) this.clear();
    new KeptValues(this.database, deck, this.scope, () => undefined).clear();
    this.deck = deck;
    for (const [name, value] of values) this.set(name, value);
  }
}
