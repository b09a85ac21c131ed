import type { Deck } from '#shared/deck/schema';
import type { DeckEvent } from '#shared/event';
import { compile } from './compile';
import type { Environment } from './environment';
import type { Registry } from './registry';
import { Run, type RunOwner } from './run';
import { newRunState } from './run-state';
import { TriggerIndex } from './triggers';

/** A run that an event will start in one deck. */
export interface Launch {
  /** The run may answer the event's sender. */
  answers: boolean;
  start(onFinish?: () => void): void;
}

/** Runs one deck: holds its current version, and the runs that are under way on any version. */
export class DeckRunner implements RunOwner {
  parked = 0;
  #triggers: TriggerIndex;
  #running = false;
  readonly #runs = new Map<Run, (() => void) | undefined>();

  constructor(
    deck: Deck,
    private readonly registry: Registry,
    private readonly environment: Environment,
  ) {
    this.#triggers = this.#compile(deck);
  }

  #compile(deck: Deck): TriggerIndex {
    return new TriggerIndex(compile(deck, this.registry), this.environment);
  }

  get running(): boolean {
    return this.#running;
  }

  /** New runs use this version. Those under way, parked ones too, keep theirs. */
  load(deck: Deck): void {
    this.#triggers = this.#compile(deck);
  }

  start(): void {
    this.#running = true;
  }

  stop(): void {
    this.#running = false;
    for (const run of this.#runs.keys()) run.stop();
  }

  /** Gives `undefined` when nothing in the deck listens to the event. */
  offer(event: DeckEvent): Launch | undefined {
    if (!this.#running) return undefined;
    const triggers = this.#triggers;
    const fired = triggers.fired(event);
    if (fired.length === 0) return undefined;
    return {
      answers: event.ticket !== undefined && fired.some(({ node }) => triggers.canAnswer(node)),
      start: (onFinish) => {
        if (!this.#running) return onFinish?.();
        const run = new Run(triggers.program, newRunState(event), this.environment, this);
        this.#runs.set(run, onFinish);
        run.start(fired);
      },
    };
  }

  finished(run: Run): void {
    const onFinish = this.#runs.get(run);
    this.#runs.delete(run);
    onFinish?.();
  }
}
