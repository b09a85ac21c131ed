import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import envPaths from 'env-paths';

/** Both shells use this one, so that they share settings, secrets and variables. */
export function defaultDataFolder(env = process.env): string {
  return env.WIREDECK_DATA || envPaths('Wiredeck', { suffix: '' }).data;
}

/** The folder with `package.json`, whether this code runs from source or from a bundle. */
export function findAppFolder(from = dirname(fileURLToPath(import.meta.url))): string {
  return existsSync(join(from, 'package.json')) || dirname(from) === from
    ? from
    : findAppFolder(dirname(from));
}
