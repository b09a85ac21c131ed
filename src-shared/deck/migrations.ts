import type { JsonObject } from '../json';
import { DECK_VERSION } from './schema';

export type Migration = (deck: JsonObject) => JsonObject;

/** The entry at index N turns a deck of version N + 1 into one of version N + 2. */
const MIGRATIONS: Migration[] = [];

/** Brings a deck up to date in memory. Its file changes only when the user saves. */
export function migrate(
  deck: JsonObject,
  migrations = MIGRATIONS,
  latest: number = DECK_VERSION,
): JsonObject {
  const { version } = deck;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new Error('"version" must be a whole number, from 1 up.');
  }
  if (version > latest) {
    throw new Error(
      `it has format version ${version}, and this Wiredeck reads up to version ${latest}. Update Wiredeck to open it.`,
    );
  }
  return migrations
    .slice(version - 1)
    .reduce((older, step, index) => ({ ...step(older), version: version + index + 1 }), deck);
}
