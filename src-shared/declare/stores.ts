import type { Json } from '../json';

/** A temporary value is never written to disk, so it ends when Wiredeck does. */
export type Lifetime = 'kept' | 'temporary';

export interface Store {
  get(name: string): Json | undefined;
  /** `undefined` deletes. Without a lifetime, a value has the one that it had, and a new one is kept. */
  set(name: string, value: Json | undefined, lifetime?: Lifetime): void;
}

/** Many small values, in the order in which they were added. Changing one does not rewrite the others. */
export interface Table extends Store {
  size(): number;
  entries(): Iterable<[string, Json]>;
  clear(): void;
}
