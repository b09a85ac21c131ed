import type { TIMERS } from './calls/named-timers';
import type { NodeMemory } from './memories';

export const TIME = Symbol('time');

/** What a value can depend on: a variable (by its name), a node's state or result, the time, or timers. */
export type Dependency = string | NodeMemory | typeof TIME | typeof TIMERS;
