import type { DeckEvent } from '#shared/event';
import type { JsonObject } from '#shared/json';

/** A signal on its way. */
export interface Step {
  edge: number;
  payload: JsonObject;
}

export interface Parked {
  node: number;
  payload: JsonObject;
  due: number;
}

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
  budget: Budget;
  /** For a run that a change started: the event that led to the change. */
  cause?: DeckEvent;
}

export function newRunState(event: DeckEvent): RunState {
  return { event, branches: [], parked: [], results: {}, budget: { steps: 0 } };
}
