import type { Json } from '../json';

/** In characters, roughly as the value would be written in JSON. */
const MAX_SIZE = 16 * 1024 * 1024;
const MAX_DEPTH = 100;
const ITEM_SIZE = 4;

/**
 * A loop that feeds a value back into itself doubles or deepens it at each turn, until it can be neither shown
 * nor stored. Nodes that keep a value call this first. `depth` is how far down the value will be put.
 */
export function assertKeepable(value: Json, depth = 0): void {
  if (
    depth <= MAX_DEPTH &&
    (typeof value === 'string' ? value.length <= MAX_SIZE : typeof value !== 'object')
  )
    return;
  measureAll(value, depth);
}

/** Roughly the length of the value in JSON. It stops counting at the most that a kept value can be. */
export function sizeOf(value: Json): number {
  let size = 0;
  const left = [value];
  for (let item = left.pop(); item !== undefined && size < MAX_SIZE; item = left.pop()) {
    size += typeof item === 'string' ? item.length : ITEM_SIZE;
    if (typeof item !== 'object' || item === null) continue;
    for (const [key, inner] of Object.entries(item)) {
      size += key.length;
      left.push(inner);
    }
  }
  return size;
}

function measureAll(value: Json, depth: number): void {
  let size = 0;
  const measure = (item: Json, level: number): void => {
    if (level > MAX_DEPTH) throw new Error(`A value can be nested at most ${MAX_DEPTH} levels deep.`);
    size += typeof item === 'string' ? item.length : ITEM_SIZE;
    if (size > MAX_SIZE) throw new Error(`A value can be at most ${MAX_SIZE / 1024 / 1024} MB.`);
    if (typeof item !== 'object' || item === null) return;
    for (const [key, inner] of Object.entries(item)) {
      size += key.length;
      measure(inner, level + 1);
    }
  };
  measure(value, depth);
}
