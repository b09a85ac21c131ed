import { existsSync, watch as watchNames, type Stats } from 'node:fs';
import { basename, dirname, normalize } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { codeOf } from '#shared/errors';
import { isDeckName } from './names';
import type { Scan } from './scan';
import { isSkipped } from './walk';

/** The first step on the way to a search path from the nearest folder above it that exists. */
function approachTo(path: string): string {
  const parent = dirname(path);
  return parent === path || existsSync(parent) ? path : approachTo(parent);
}

/** Watches the folders that a scan read and no others, so that the scan's bounds are its bounds too. */
export class FolderWatch {
  #watcher: FSWatcher | undefined;
  #above: { close(): void }[] = [];
  #watching = '';

  constructor(
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  async cover({ roots, folders }: Scan): Promise<void> {
    const approaches = roots.map(approachTo);
    // A folder that was replaced under the same name needs a new watch.
    const watching = JSON.stringify([
      approaches,
      folders.map(({ path, stats }) => [path, stats.ino, stats.birthtimeMs]),
    ]);
    if (watching === this.#watching) return;
    await this.close();
    this.#watching = watching;

    const read = new Set(folders.map(({ path }) => path));
    this.#above = approaches.flatMap((step) => this.#watchFor(step) ?? []);
    const matters = (path: string, stats?: Stats): boolean =>
      read.has(path) ||
      (read.has(dirname(path)) && !isSkipped(path) && (!stats?.isFile() || isDeckName(path)));
    this.#watcher = watch([...read], {
      depth: 0,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      ignored: (path, stats) => !matters(normalize(path), stats),
    })
      .on('all', this.onChange)
      // Something may have changed between the scan and now.
      .on('ready', this.onChange)
      .on('error', this.onError);
  }

  /** Not with chokidar, which reads a folder again at each change in it. The data folder changes with every write. */
  #watchFor(step: string): { close(): void } | undefined {
    try {
      return watchNames(
        dirname(step),
        (_change, name) => (name === null || name === basename(step)) && this.onChange(),
      ).on('error', this.onError);
    } catch (error) {
      if (codeOf(error) !== 'EACCES') this.onError(error);
      return undefined;
    }
  }

  async close(): Promise<void> {
    this.#watching = '';
    for (const watcher of this.#above.splice(0)) watcher.close();
    await this.#watcher?.close();
    this.#watcher = undefined;
  }
}
