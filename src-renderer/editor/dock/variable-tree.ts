import type { Edit } from '#shared/edits/schema';
import { isObject, without, type Json, type JsonObject } from '#shared/json';
import { readPath, writePath, type Path } from '#shared/values/path';
import { typeOf } from '#shared/values/types';

/** A variable, or something inside one. */
export interface TreeRow {
  key: string;
  path: Path;
  value: Json;
  /** An array's items are numbered, not named. */
  inArray: boolean;
  isContainer: boolean;
  isOpen: boolean;
}

export const keyOf = (path: Path): string => JSON.stringify(path);

const byName = new Intl.Collator(undefined, { numeric: true });

export function treeRows(variables: JsonObject, open: ReadonlySet<string>): TreeRow[] {
  function rowsOf(entries: [string, Json][], parent: Path, inArray: boolean): TreeRow[] {
    return entries.flatMap(([name, value]) => {
      const path = [...parent, name];
      const key = keyOf(path);
      const children =
        typeof value === 'object' && value !== null && typeOf(value) !== 'image' ? value : undefined;
      const row = { key, path, value, inArray, isContainer: !!children, isOpen: !!children && open.has(key) };
      return children && row.isOpen
        ? [row, ...rowsOf(Object.entries(children), path, Array.isArray(value))]
        : [row];
    });
  }
  return rowsOf(
    Object.entries(variables).sort(([a], [b]) => byName.compare(a, b)),
    [],
    false,
  );
}

/** A change inside a variable sets the whole variable. */
export function setAt(variables: JsonObject, path: Path, value: Json): Edit[] {
  const [name = ''] = path;
  return [{ op: 'setVariable', name, value: writePath(variables, path, value)[name] }];
}

function split(
  variables: JsonObject,
  path: Path,
): { parentPath: Path; parent: Json | undefined; name: string } {
  const parentPath = path.slice(0, -1);
  return { parentPath, parent: readPath(variables, parentPath), name: path.at(-1) ?? '' };
}

export function removeAt(variables: JsonObject, path: Path): Edit[] {
  const { parentPath, parent, name } = split(variables, path);
  if (parentPath.length === 0) return [{ op: 'setVariable', name }];
  if (Array.isArray(parent)) return setAt(variables, parentPath, parent.toSpliced(Number(name), 1));
  return isObject(parent) ? setAt(variables, parentPath, without(parent, name)) : [];
}

export function renameAt(variables: JsonObject, path: Path, to: string): Edit[] {
  const { parentPath, parent, name } = split(variables, path);
  if (!isObject(parent)) return [];
  if (to === '') throw new Error('A name cannot be empty.');
  if (Object.hasOwn(parent, to)) throw new Error(`The name "${to}" is taken.`);
  if (parentPath.length === 0)
    return [...removeAt(variables, path), { op: 'setVariable', name: to, value: parent[name] }];
  return setAt(
    variables,
    parentPath,
    Object.fromEntries(Object.entries(parent).map(([key, value]) => [key === name ? to : key, value])),
  );
}

/** Where a new item goes in a container. An empty path means a new variable. */
export function nextPath(variables: JsonObject, container: Path): Path {
  const parent = readPath(variables, container);
  if (Array.isArray(parent)) return [...container, String(parent.length)];
  const stem = container.length === 0 ? 'variable' : 'key';
  let count = 1;
  while (isObject(parent) && Object.hasOwn(parent, `${stem} ${count}`)) count++;
  return [...container, `${stem} ${count}`];
}
