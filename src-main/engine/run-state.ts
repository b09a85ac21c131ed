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

/** All that a run needs to go on, as plain data. Numbers are places in the run's program. */
export interface RunState {
  event: DeckEvent;
  /** Each is a stack, followed depth first. A branch that wakes from parking gets a stack of its own. */
  branches: Step[][];
  parked: Parked[];
  /** Each node's latest value outputs. */
  results: Record<number, JsonObject>;
  /** Steps since the run began, or last woke from a pause. */
  steps: number;
}

export function newRunState(event: DeckEvent): RunState {
  return { event, branches: [], parked: [], results: {}, steps: 0 };
}
