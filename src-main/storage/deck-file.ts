import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseDeck } from '#shared/deck/parse';
import type { Deck } from '#shared/deck/schema';
import { serializeDeck } from '#shared/deck/serialize';
import { LIMITS } from '#shared/limits';
import { setAside, writeAtomically } from './atomic-write';
import { causeOf, readTextFile } from './text-file';

const backupOf = (path: string): string => `${path}.bak`;
const read = (path: string): Deck => parseDeck(readTextFile(path, LIMITS.deckBytes));

function isReadable(path: string): boolean {
  try {
    read(path);
    return true;
  } catch {
    return false;
  }
}

/** One name for a file however it was reached, since a deck's variables are kept under its path. */
export function canonicalPath(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return realpathSync(full);
  return dirname(full) === full ? full : join(canonicalPath(dirname(full)), basename(full));
}

/** Equal for equal decks, however their files are encoded or laid out. */
export function fingerprint(deck: Deck): string {
  return createHash('sha256').update(serializeDeck(deck)).digest('hex').slice(0, 16);
}

/** Never writes: a file that cannot be read stays as it is. */
export function readDeckFile(path: string): Deck {
  try {
    return read(path);
  } catch (error) {
    const backup = isReadable(backupOf(path))
      ? ` The version before the last save is in ${basename(backupOf(path))}.`
      : '';
    throw new Error(`Cannot open ${path}: ${causeOf(error)}${backup}`, { cause: error });
  }
}

function keepPrevious(path: string): void {
  if (isReadable(path)) return writeAtomically(backupOf(path), readFileSync(path));
  // Garbage must not replace a good backup, yet it may be all that is left of something.
  setAside(path, copyFileSync);
}

/** Saves atomically, and keeps what the file held before as `FILE.bak`. */
export function writeDeckFile(path: string, deck: Deck): void {
  try {
    const text = serializeDeck(deck);
    if (Buffer.byteLength(text) > LIMITS.deckBytes) throw new Error('it would be larger than 50 MB.');
    if (existsSync(path)) {
      if (readFileSync(path, 'utf8') === text) return;
      keepPrevious(path);
    }
    writeAtomically(path, text);
  } catch (error) {
    throw new Error(`Cannot save ${path}: ${causeOf(error)}`, { cause: error });
  }
}
