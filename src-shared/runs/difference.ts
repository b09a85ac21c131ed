import type { Effect } from './scenario';

export type Difference =
  | { change: 'same' | 'added' | 'removed'; effect: Effect }
  | { change: 'changed'; effect: Effect; was: Effect; fields: string[] };

/** What a replay or a test did, against what was recorded. */
export interface Comparison {
  same: boolean;
  differences: Difference[];
  notes: string[];
}
