import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';

function flushFolder(folder: string): void {
  // Windows cannot open a folder, and makes renames durable by itself.
  if (process.platform === 'win32') return;
  const handle = openSync(folder, 'r');
  try {
    fsyncSync(handle);
  } finally {
    closeSync(handle);
  }
}

/** After a crash or a power cut at any moment, the file holds all of its old content or all of the new. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const exists = existsSync(path);
  // Renaming over a link would replace the link, and leave its target as it was.
  const target = exists ? realpathSync(path) : path;
  // One name per file, so that crashes cannot pile up leftovers.
  const temporary = join(dirname(target), `.${basename(target)}.saving`);
  rmSync(temporary, { force: true });
  try {
    writeFileSync(temporary, content, {
      mode: mode ?? (exists ? statSync(target).mode : 0o666),
      flag: 'wx',
      flush: true,
    });
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  flushFolder(dirname(target));
}

/** Keeps a damaged file, under a name that never replaces an earlier one. */
export function setAside(path: string, transfer: (from: string, to: string) => void = renameSync): string {
  let aside = `${path}.damaged`;
  for (let count = 2; existsSync(aside); count++) aside = `${path}.damaged-${count}`;
  transfer(path, aside);
  return aside;
}
