import { copyFileSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { basename } from 'node:path';
import { isObject, tryParseJson } from '#shared/json';
import { setAside, writeAtomically } from './atomic-write';
import { readTextFile } from './text-file';

const MAX_BYTES = 10 * 1024 * 1024;
const PRIVATE = 0o600;

function readGood(path: string): string | undefined {
  try {
    const text = readTextFile(path, MAX_BYTES);
    return isObject(tryParseJson(text)) ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Backs the file up, unless it is garbage. */
export function backUpSettings(path: string): void {
  const text = readGood(path);
  if (text !== undefined) writeAtomically(`${path}.bak`, text, PRIVATE);
}

/** Leaves a JSON settings file readable as plain UTF-8. Says what it did when it had to fall back. */
export function recoverSettings(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const text = readGood(path);
  if (text !== undefined) {
    if (text !== readFileSync(path, 'utf8')) writeAtomically(path, text, PRIVATE);
    return undefined;
  }
  const backup = readGood(`${path}.bak`);
  // With a backup the file is never absent: after a crash here, the defaults would go on to replace the backup.
  const aside = basename(setAside(path, backup === undefined ? renameSync : copyFileSync));
  if (backup !== undefined) writeAtomically(path, backup, PRIVATE);
  const outcome = backup === undefined ? 'the defaults are in use' : 'its backup was restored';
  return `${basename(path)} was damaged, so ${outcome}. The damaged file is kept as ${aside}.`;
}
