import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { LibraryView } from '#shared/deck/library';
import { readLibraryFile, type LibraryFile } from './library-file';
import { categoryOf, claimOf, TOP_CATEGORY } from './names';
import { walk, type Found } from './walk';

export type SearchPath = Omit<LibraryView['folders'][number], 'missing'>;

/** The file that holds a name, whether or not it can be used. */
export interface Claim {
  path: string;
  kind: SearchPath['kind'];
  category: string;
  content: LibraryFile;
  /** Changes whenever the content does. */
  stamp: string;
}

export interface Scan {
  view: LibraryView;
  /** By `claimOf` the file's name. */
  claims: Map<string, Claim>;
  /** The search paths in full, including those that do not exist. */
  roots: string[];
  folders: Found[];
}

/** Reads the search paths, highest first. Files that are as `previous` found them are not read again. */
export async function scan(paths: SearchPath[], spellings: string[], previous?: Scan): Promise<Scan> {
  const view: LibraryView = { entries: [], folders: [], shadowed: [], broken: [] };
  const result: Scan = { view, claims: new Map(), roots: [], folders: [] };
  const seen = new Set<string>();

  function take({ path, stats }: Found, root: string, kind: Claim['kind']): void {
    const file = basename(path);
    const higher = result.claims.get(claimOf(file));
    if (higher) return void view.shadowed.push({ path, by: higher.path });
    const stamp = [path, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    const known = previous?.claims.get(claimOf(file));
    const content = known?.stamp === stamp ? known.content : readLibraryFile(path, file);
    const category = dirname(path) === root ? TOP_CATEGORY : categoryOf(basename(dirname(path)), spellings);
    result.claims.set(claimOf(file), { path, kind, category, content, stamp });
    if ('message' in content) view.broken.push({ path, message: content.message });
    else view.entries.push({ file, path, category, group: content.group, groups: content.groups });
  }

  for (const { path, kind } of paths) {
    const expanded = path.replace(/^~(?=$|[/\\])/, () => homedir());
    if (!isAbsolute(expanded)) {
      view.folders.push({ path, kind, missing: true });
      view.broken.push({ path, message: 'A search path must be a full path, or begin with "~".' });
      continue;
    }
    const root = resolve(expanded);
    const { missing, files, folders, broken } = await walk(root, seen);
    view.folders.push({ path, kind, missing });
    view.broken.push(...broken);
    result.roots.push(root);
    result.folders.push(...folders);
    for (const found of files) take(found, root, kind);
  }
  return result;
}
