import { existsSync, type Stats } from 'node:fs';
import { dirname, normalize } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { isDeckName } from './names';
import type { Scan } from './scan';
import { isSkipped } from './walk';

/** The way down to a search path from the nearest folder above it that exists. */
function approachTo(path: string): string[] {
  const parent = dirname(path);
  if (parent === path) return [path];
  return existsSync(parent) ? [parent, path] : [...approachTo(parent), path];
}

/** Watches the folders that a scan read and no others, so that the scan's bounds are its bounds too. */
export class FolderWatch {
  #watcher: FSWatcher | undefined;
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
    const onTheWay = new Set(approaches.flat());
    const matters = (path: string, stats?: Stats): boolean =>
      read.has(path) ||
      onTheWay.has(path) ||
      (read.has(dirname(path)) && !isSkipped(path) && (!stats?.isFile() || isDeckName(path)));
    this.#watcher = watch([...new Set([...read, ...approaches.flatMap((way) => way.slice(0, 1))])], {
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

  async close(): Promise<void> {
    this.#watching = '';
    await this.#watcher?.close();
    this.#watcher = undefined;
  }
}
