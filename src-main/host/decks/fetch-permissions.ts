import type { Settings } from '../settings';

interface Named {
  id: string;
  path: string | undefined;
}

const keyOf = ({ id, path }: Named): string => path ?? id;

/** Which decks' code may use `fetch`. It is kept in the settings, so that no deck can bring it along. */
export class FetchPermissions {
  /** Ids of the decks that are allowed it for as long as the host runs. */
  readonly #trusted = new Set<string>();

  constructor(private readonly settings: Settings) {}

  has(deck: Named): boolean {
    return this.#trusted.has(deck.id) || this.#isKept(keyOf(deck));
  }

  trust({ id }: Named): void {
    this.#trusted.add(id);
  }

  set(deck: Named, allowed: boolean): void {
    if (!allowed) this.#trusted.delete(deck.id);
    this.#keep(keyOf(deck), allowed);
  }

  /** A deck takes its permission, or its lack of one, to a new file. */
  moved(deck: Named, from: string | undefined): void {
    this.#keep(keyOf(deck), this.#isKept(from ?? deck.id));
    this.closed(deck);
  }

  /** An id means nothing once its deck is saved or closed. */
  closed({ id }: Named): void {
    this.#keep(id, false);
  }

  #isKept(key: string): boolean {
    return this.settings.values.decksThatMayFetch.includes(key);
  }

  #keep(key: string, allowed: boolean): void {
    if (this.#isKept(key) === allowed) return;
    const others = this.settings.values.decksThatMayFetch.filter((other) => other !== key);
    this.settings.change({ decksThatMayFetch: allowed ? [...others, key] : others });
  }
}
