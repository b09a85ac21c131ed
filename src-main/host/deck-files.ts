import { mkdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Files } from '#shared/declare/service';
import { replaceFile } from '../storage/replace-file';
import { causeOf } from '../storage/text-file';

/** Where a path really leads, also when its last parts do not exist yet. */
async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    // What cannot be resolved cannot be opened either, and that error is the one to report.
    return dirname(path) === path ? path : join(await followLinks(dirname(path)), basename(path));
  }
}

async function isInside(folder: string, realPath: string): Promise<boolean> {
  const way = relative(await followLinks(folder), realPath);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Decks' one way to the disk. It keeps them to their own folder and to those that the user has allowed. */
export class DeckFiles implements Files {
  readonly #home: string;

  constructor(
    private readonly dataFolder: string,
    private readonly allowedFolders: () => readonly string[],
  ) {
    this.#home = join(dataFolder, 'files');
  }

  async #admit(path: string): Promise<string> {
    if (path.includes('\0')) throw new Error('a name cannot hold a NUL character.');
    const real = await followLinks(resolve(this.#home, path));
    if (await isInside(this.#home, real)) return real;
    // Allowing a home folder must not hand over the tokens and secrets that lie beneath it.
    if (await isInside(this.dataFolder, real))
      throw new Error("it is among Wiredeck's own data. Choose another folder.");
    for (const folder of this.allowedFolders())
      if (isAbsolute(folder) && (await isInside(folder, real))) return real;
    throw new Error(`decks may not use the folder ${dirname(real)}. Allow it under Settings > Folders.`);
  }

  async read(path: string, maxBytes: number): Promise<Uint8Array> {
    try {
      const real = await this.#admit(path);
      const stats = await stat(real);
      // A pipe or a device might never end.
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder.' : 'it is not a file.');
      if (stats.size > maxBytes) throw new Error(`it is larger than ${maxBytes / 1024 / 1024} MB.`);
      return await readFile(real);
    } catch (error) {
      throw new Error(`Cannot open ${resolve(this.#home, path)}: ${causeOf(error)}`, { cause: error });
    }
  }

  async write(path: string, content: Uint8Array): Promise<string> {
    try {
      const real = await this.#admit(path);
      // An allowed folder is inside itself, but the temporary file beside it would not be.
      await this.#admit(dirname(real));
      await mkdir(dirname(real), { recursive: true });
      await replaceFile(real, content);
      return real;
    } catch (error) {
      throw new Error(`Cannot save ${resolve(this.#home, path)}: ${causeOf(error)}`, { cause: error });
    }
  }
}
