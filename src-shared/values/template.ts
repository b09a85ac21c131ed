import { excerpt } from '../errors';
import { isObject, own, type Json, type JsonObject } from '../json';
import { readPath, type Path } from './path';
import { placeholdersIn } from './placeholders';
import { toText } from './types';

export { placeholdersIn, type Placeholder } from './placeholders';

/** What a template can read. */
export interface Scope {
  readonly payload: JsonObject;
  readonly variables: { get(name: string): Json | undefined };
  readonly globals: Scope['variables'];
  /** Those of the user that the payload names. */
  readonly userVars: Scope['variables'];
  nodeResult(name: string): Json | undefined;
}

export type Reader = (scope: Scope) => Json | undefined;

/** Makes an inserted value safe for where it lands. `before` is the text that precedes it. */
export type Escape = (text: string, before: string) => string;

const ALIASES = new Map([
  ['username', 'chatname'],
  ['displayname', 'chatname'],
  ['message', 'chatmessage'],
  ['donation', 'hasDonation'],
]);

export function pathReader(path: Path): Reader {
  const [root, name] = path;
  const rest = path.slice(2);
  if (root === 'vars' && name !== undefined) return (scope) => readPath(scope.variables.get(name), rest);
  if ((root === 'globals' || root === 'userVars') && name !== undefined)
    return (scope) => readPath(scope[root].get(name), rest);
  if (root === 'nodes' && name !== undefined) return (scope) => readPath(scope.nodeResult(name), rest);
  const inPayload = root === 'payload' ? path.slice(1) : path;
  return (scope) => readPath(scope.payload, inPayload);
}

function shortReader(name: string): Reader {
  const lower = name.toLowerCase();
  const alias = ALIASES.get(lower);
  return ({ payload }) => {
    const exact = own(payload, name);
    if (exact !== undefined) return exact;
    for (const key in payload) if (key.toLowerCase() === lower) return payload[key];
    if (lower === 'source') return toText(payload.type).replace(/^./, (first) => first.toUpperCase());
    return alias === undefined ? undefined : payload[alias];
  };
}

function parseParts(text: string): (string | Reader)[] {
  const parts: (string | Reader)[] = [];
  let end = 0;
  for (const placeholder of placeholdersIn(text)) {
    if (placeholder.start > end) parts.push(text.slice(end, placeholder.start));
    end = placeholder.end;
    if (placeholder.kind === 'expression') {
      throw new Error(
        `${excerpt(text.slice(placeholder.start, end))} is not a path. Write it like {{user.name}} or {{vars["any name"]}}.`,
      );
    }
    parts.push(placeholder.kind === 'short' ? shortReader(placeholder.source) : pathReader(placeholder.path));
  }
  if (end < text.length) parts.push(text.slice(end));
  return parts;
}

function compileText(text: string, escape?: Escape): Reader | undefined {
  const parts = parseParts(text);
  if (parts.every((part) => typeof part === 'string')) return undefined;
  const [only] = parts;
  // A lone placeholder keeps its value's type.
  if (parts.length === 1 && typeof only === 'function' && !escape) return only;
  return (scope) => {
    let result = '';
    for (const part of parts) {
      if (typeof part === 'string') result += part;
      else result += escape ? escape(toText(part(scope)), result) : toText(part(scope));
    }
    return result;
  };
}

/**
 * Parses the templates in a typed-in value, also inside its arrays and dictionaries.
 * Gives `undefined` when there are none, and throws when one is malformed.
 */
export function compileTemplate(value: Json, escape?: Escape): Reader | undefined {
  if (typeof value === 'string') return compileText(value, escape);
  if (!Array.isArray(value) && !isObject(value)) return undefined;
  const items = Object.entries(value).map(([key, item]) => ({ key, item, read: compileTemplate(item) }));
  if (!items.some(({ read }) => read)) return undefined;
  return (scope) => {
    const entries = items.map(({ key, item, read }): [string, Json] => [
      key,
      read ? (read(scope) ?? '') : item,
    ]);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
}
