import type { Activity } from '#shared/activity';
import { nodeAt } from '#shared/deck/locate';
import { patchBetween, type DeckPatch } from '#shared/deck/patch';
import type { Deck } from '#shared/deck/schema';
import { batched, Feed } from '../feed';
import { ActivityTracker } from './activity-tracker';

export type DeckUpdate =
  | { type: 'snapshot'; revision: number; deck: Deck; activity: Activity }
  | { type: 'patch'; revision: number; patch: DeckPatch }
  | { type: 'live'; activity: Activity };

/** Tells editors of a deck's edits, and of what its nodes do. */
export class DeckFeed {
  readonly activity: ActivityTracker;
  revision = 0;
  readonly #feed = new Feed<DeckUpdate>();

  constructor(
    private readonly deck: () => Deck,
    log: ActivityTracker['log'],
    knownSecrets: () => string[],
  ) {
    this.activity = new ActivityTracker(
      batched(() => this.report()),
      log,
      knownSecrets,
    );
  }

  follow(signal: AbortSignal | undefined): AsyncGenerator<DeckUpdate> {
    return this.#feed.follow(() => this.#snapshot(), signal);
  }

  edited(before: Deck): void {
    this.#feed.publish({
      type: 'patch',
      revision: ++this.revision,
      patch: patchBetween(before, this.deck()),
    });
  }

  forgetChanged(before: Deck, after: Deck): void {
    this.activity.forget((path) => {
      const [was, is] = [nodeAt(before, path), nodeAt(after, path)];
      return was?.type !== is?.type || was?.values !== is?.values || was?.disabled !== is?.disabled;
    });
  }

  report(): void {
    this.#feed.publish({ type: 'live', activity: this.activity.takeChanges() });
  }

  #snapshot(): DeckUpdate {
    return { type: 'snapshot', revision: this.revision, deck: this.deck(), activity: this.activity.all() };
  }
}
