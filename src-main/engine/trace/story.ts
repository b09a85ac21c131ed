import type { JsonObject } from '#shared/json';
import { LIMITS } from '#shared/limits';
import type { Fact, OutsideAnswer } from '#shared/runs/scenario';
import type { CompiledNode } from '../program';

/** One node's part in a run. It holds only references, and is put into words if the run is kept. */
export interface Visit {
  node: CompiledNode;
  /** Differs from the node's own in a group that was called by name. */
  path: string;
  wires: string[] | undefined;
  payload: JsonObject;
  inputs: JsonObject | undefined;
  outputs: JsonObject | undefined;
  /** The payload as it left. */
  left: JsonObject | undefined;
  error: { message: string; handled: boolean } | undefined;
  /** It is an outward action, and was not skipped. */
  acted: boolean;
  /** The outputs that an outward action chose, wired or not. */
  sent: string[] | undefined;
  open: boolean;
}

/** A read of something stored, or with `by` a write. */
export type Touch = Fact & { by?: Visit };

/** Steps that can be worked out again, and so are only counted. */
export interface Folded {
  readonly steps: number;
  readonly touches: number;
  unfold(into: Story): void;
}

const [TRUE, FALSE] = [{ result: true }, { result: false }];

/** The outputs shown for a condition that has none of its own. */
export const verdictOf = (result: boolean): JsonObject => (result ? TRUE : FALSE);

/** What happened in a run, and in the groups that it called. */
export class Story {
  answers: OutsideAnswer[] | undefined;
  /** The first error that nothing took. */
  failure: string | undefined;
  /** It was longer than what is written down. */
  cut = false;
  steps = 0;
  #touches = 0;
  readonly #entries: (Visit | Touch | Folded)[] = [];

  get full(): boolean {
    return this.steps >= LIMITS.tracedSteps;
  }

  /** Whether so many steps, each with a write, would stop short of the limits. */
  hasRoomFor(steps: number): boolean {
    return this.steps + steps < LIMITS.tracedSteps && this.#touches + steps < LIMITS.tracedReads;
  }

  fold(folded: Folded): void {
    this.steps += folded.steps;
    this.#touches += folded.touches;
    this.#entries.push(folded);
  }

  addVisit(visit: Visit): Visit | undefined {
    if (this.full) return void (this.cut = true);
    this.steps++;
    this.#entries.push(visit);
    return visit;
  }

  addTouch(touch: Touch): void {
    if (this.#touches >= LIMITS.tracedReads) return void (this.cut = true);
    this.#touches++;
    this.#entries.push(touch);
  }

  /** Gives up the last step, if that is the only way to add one. */
  makeRoom(): void {
    if (!this.full) return;
    this.#entries.splice(
      this.#entries.findLastIndex((entry) => 'node' in entry),
      1,
    );
    this.steps--;
  }

  /** All of it, in order, with nothing folded. */
  told(): Told {
    const whole = new Story();
    for (const entry of this.#entries) {
      try {
        if ('unfold' in entry) entry.unfold(whole);
        else whole.#entries.push(entry);
      } catch {
        // A search that just kept to its time limit may miss it the second time.
        this.cut = true;
      }
    }
    const entries = whole.#entries;
    return {
      visits: entries.filter((entry) => 'node' in entry),
      touches: entries.filter((entry) => 'kind' in entry),
    };
  }
}

export interface Told {
  visits: Visit[];
  touches: Touch[];
}
