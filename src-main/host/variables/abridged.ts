import { excerpt } from '#shared/errors';
import type { Json } from '#shared/json';
import { toText, typeOf } from '#shared/values/types';

const MAX_TEXT = 500;
const MAX_ITEMS = 100;

/** The beginning of a value, in the same shape: enough to recognise it by, and small enough to send at every change. */
export function abridged(whole: Json | undefined): Json | undefined {
  let room = MAX_ITEMS;
  const cut = (value: Json): Json => {
    if (typeof value === 'string') return excerpt(value, MAX_TEXT);
    if (typeof value !== 'object' || value === null) return value;
    if (typeOf(value) === 'image') return toText(value);
    const entries: [string, Json][] = [];
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (--room < 0) break;
      entries.push([excerpt(String(key), MAX_TEXT), cut(item)]);
    }
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return whole === undefined ? undefined : cut(whole);
}
