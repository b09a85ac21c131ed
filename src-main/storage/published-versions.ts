import { z } from 'zod';
import { parseDeck } from '#shared/deck/parse';
import type { Deck } from '#shared/deck/schema';
import type { Database } from './database';

const KEPT_VERSIONS = 50;

const versionSchema = z.object({ number: z.number(), time: z.number(), note: z.string(), hash: z.string() });
export type PublishedVersion = z.infer<typeof versionSchema>;

/** The latest versions that one deck has published. Each write is on disk when it returns, or throws. */
export class PublishedVersions {
  constructor(
    private readonly database: Database,
    private key: string,
  ) {}

  /** Newest first. */
  list(): PublishedVersion[] {
    const sql = 'SELECT number, time, note, hash FROM published WHERE deck = ? ORDER BY number DESC';
    return this.database.rows(versionSchema, sql, this.key);
  }

  read(number: number): Deck {
    const sql = 'SELECT json FROM published WHERE deck = ? AND number = ?';
    const json = this.database.value(sql, this.key, number);
    if (typeof json !== 'string') throw new Error(`Version ${number} is no longer kept.`);
    return parseDeck(json);
  }

  add(deck: Deck, { time, note, hash }: Omit<PublishedVersion, 'number'>): number {
    const { database, key } = this;
    const number = Number(database.value('SELECT max(number) FROM published WHERE deck = ?', key)) + 1;
    database.now(() => {
      const row = [key, number, time, note, hash, JSON.stringify(deck)];
      database.run('INSERT INTO published VALUES (?, ?, ?, ?, ?, ?)', ...row);
      database.run('DELETE FROM published WHERE deck = ? AND number <= ?', key, number - KEPT_VERSIONS);
    });
    database.sync();
    return number;
  }

  clear(): void {
    const { database, key } = this;
    database.later(`published\0${key}`, () => database.run('DELETE FROM published WHERE deck = ?', key));
  }

  /** From now on the versions belong to another deck file, and replace those of that one. */
  copyTo(key: string, keepOriginal: boolean): void {
    const { database } = this;
    database.now(() => {
      database.run('DELETE FROM published WHERE deck = ?', key);
      const sql =
        'INSERT INTO published SELECT ?, number, time, note, hash, json FROM published WHERE deck = ?';
      database.run(sql, key, this.key);
    });
    database.sync();
    if (!keepOriginal) this.clear();
    this.key = key;
  }
}
