import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import envPaths from 'env-paths';

/** Both shells use this one, so that they share settings, secrets and variables. */
export function defaultDataFolder(env = process.env): string {
  return env.WIREDECK_DATA || envPaths('Wiredeck', { suffix: '' }).data;
}

/** A folder of decks that come with the app. The packaged app has them beside its archive, where they can be watched. */
export function shippedFolder(appFolder: string, name: string): string {
  return join(appFolder.endsWith('.asar') ? dirname(appFolder) : appFolder, name);
}

/** The folder with `package.json`, whether this code runs from source or from a bundle. */
export function findAppFolder(from = dirname(fileURLToPath(import.meta.url))): string {
  return existsSync(join(from, 'package.json')) || dirname(from) === from
    ? from
    : findAppFolder(dirname(from));
}
