import { z } from 'zod';
import type { Deck } from '#shared/deck/schema';
import type { Database } from './database';

const draftSchema = z.object({
  id: z.string(),
  path: z.string().nullable(),
  /** The fingerprint of the file that the edits began from. */
  base: z.string().nullable(),
  deck: z.string(),
});

export type Draft = z.infer<typeof draftSchema>;

/** Decks with unsaved edits, kept so that a crash or a quit loses none. */
export class Drafts {
  constructor(private readonly database: Database) {}

  all(): Draft[] {
    return this.database.rows(draftSchema, 'SELECT id, path, base, deck FROM drafts ORDER BY rowid');
  }

  keep({ id, path, base }: Omit<Draft, 'deck'>, deck: Deck): void {
    this.database.later(`draft\0${id}`, () =>
      this.database.run(
        'INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?)',
        id,
        path,
        base,
        JSON.stringify(deck),
      ),
    );
    // An edit is worth a flush of its own. If that fails, the database tries again and says so.
    this.database.commit().catch(() => undefined);
  }

  drop(id: string): void {
    this.database.later(`draft\0${id}`, () => this.database.run('DELETE FROM drafts WHERE id = ?', id));
  }
}
