import { z } from 'zod';
import type { DeckEvent } from '#shared/event';
import type { Database } from './database';

const entrySchema = z.object({ ticket: z.number(), time: z.number(), event: z.string() });

/** API events from the moment that they are accepted until their runs end. */
export class Inbox {
  constructor(private readonly database: Database) {}

  /** Resolves when the event is on disk. */
  async accept(ticket: number, time: number, event: DeckEvent): Promise<void> {
    this.database.later(`inbox\0${ticket}`, () =>
      this.database.run('INSERT INTO inbox VALUES (?, ?, ?)', ticket, time, JSON.stringify(event)),
    );
    try {
      await this.database.commit();
    } catch (error) {
      this.finish(ticket);
      throw error;
    }
  }

  finish(ticket: number): void {
    this.database.later(`inbox\0${ticket}`, () =>
      this.database.run('DELETE FROM inbox WHERE ticket = ?', ticket),
    );
  }

  /** What the last host accepted and did not finish. */
  unfinished(): z.infer<typeof entrySchema>[] {
    return this.database.rows(entrySchema, 'SELECT ticket, time, event FROM inbox ORDER BY ticket');
  }
}
