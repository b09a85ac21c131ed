import type { DeckEvent } from '#shared/event';
import type { JsonObject } from '#shared/json';
import { maskText, secretsIn } from '#shared/masking';

/** A signal on its way. */
export interface Step {
  edge: number;
  payload: JsonObject;
  /** What its sender's value outputs are for this signal, as in one round of a loop. */
  outputs?: JsonObject;
}

/** A signal that has yet to leave its node. Without a port, it leaves as an action's does when that ends. */
export interface Departure extends Omit<Step, 'edge'> {
  port?: string;
}

export interface Parked extends Departure {
  node: number;
  due: number;
  /** The queue that it waits in. Then `due` is when it joined. */
  queue?: string;
}

/** By input: the payload of the first signal that arrived there. */
export type GateState = Record<string, JsonObject>;

/** Counts steps since an event, or since a pause. The runs that its changes start share it, so that feedback ends. */
export interface Budget {
  steps: number;
  /** It ran out, and that has been reported. */
  spent?: boolean;
}

/** All that a run needs to go on, as plain data. Numbers are places in the run's program. */
export interface RunState {
  event: DeckEvent;
  /** Each is a stack, followed depth first. A branch that wakes from parking gets a stack of its own. */
  branches: Step[][];
  parked: Parked[];
  /** Each node's latest value outputs. */
  results: Record<number, JsonObject>;
  gates: Record<number, GateState>;
  budget: Budget;
  /** For a run that a change started: the event that led to the change. */
  cause?: DeckEvent;
}

export function newRunState(event: DeckEvent): RunState {
  return { event, branches: [], parked: [], results: {}, gates: {}, budget: { steps: 0 } };
}

/** Text for people to read, without the passwords and tokens that the run holds. */
export function maskedIn({ event, cause, results }: RunState, payload: JsonObject, text: string): string {
  const held = [payload, event.payload, event.origin?.payload, cause?.payload, ...Object.values(results)];
  return maskText(text, secretsIn(...new Set(held)));
}
