import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '#shared/errors';
import { isObject, tryParseJson } from '#shared/json';
import { LIMITS } from '#shared/limits';
import { causeOf, readTextFile } from '../../storage/text-file';

export const pluginFolderOf = (dataFolder: string): string => join(dataFolder, 'plugins');

const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory();

/** The names of the files and folders that may be plugins. None of them is opened. */
export function pluginsIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => /\.m?js$/.test(entry.name) || entry.isDirectory() || entry.isSymbolicLink())
      .map(({ name }) => name)
      .filter((name) => !name.startsWith('.') && name !== 'node_modules');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw new Error(`Cannot read ${folder}: ${causeOf(error)}`, { cause: error });
  }
}

/** The module to import: the file itself, or a folder's `main`. */
export function entryOf(path: string): string {
  if (!existsSync(path)) throw new Error(`There is nothing at ${path}.`);
  if (!isFolder(path)) return path;
  const manifest = join(path, 'package.json');
  const data = existsSync(manifest) ? tryParseJson(readTextFile(manifest, LIMITS.deckBytes)) : {};
  if (!isObject(data)) throw new Error('Its package.json is not a JSON object.');
  const names = typeof data.main === 'string' ? [data.main] : ['index.js', 'index.mjs'];
  const entry = names.map((name) => join(path, name)).find((file) => existsSync(file));
  if (!entry) throw new Error(`Its folder has no ${names.join(' or ')}.`);
  return entry;
}
