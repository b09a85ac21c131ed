import type { Wire } from './schema';

export const nodeOf = (end: string): string => end.slice(0, end.indexOf('.'));
export const portOf = (end: string): string => end.slice(end.indexOf('.') + 1);
export const endOf = (node: string, port: string): string => `${node}.${port}`;

export const sameWire = (a: Wire, b: Wire): boolean => a[0] === b[0] && a[1] === b[1];

/** Names a wire in the activity feed. `prefix` is its group instance's path, as in `g1/g2/`. */
export const wireKey = (prefix: string, [from, to]: Wire): string => `${prefix}${from}>${to}`;

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
