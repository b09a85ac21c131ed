import { isObject, type Json, type JsonObject } from '#shared/json';

/** `key` is the name that the text stands under, and is empty for a name itself. */
export type Rewrite = (text: string, key: string) => string;

export function mapValue(value: Json, key: string, rewrite: Rewrite): Json {
  if (typeof value === 'string') return rewrite(value, key);
  if (Array.isArray(value)) return value.map((item) => mapValue(item, key, rewrite));
  return isObject(value) ? mapTexts(value, rewrite) : value;
}

/** A copy with every text rewritten, at any depth, names included. */
export function mapTexts(object: JsonObject, rewrite: Rewrite): JsonObject {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [rewrite(key, ''), mapValue(value, key, rewrite)]),
  );
}
