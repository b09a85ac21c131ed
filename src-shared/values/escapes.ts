import { excerpt } from '../errors';
import { tryParseJson } from '../json';
import type { Escape } from './template';

function endsInsideString(json: string): boolean {
  let inside = false;
  for (let index = 0; index < json.length; index++) {
    if (json[index] === '\\') index++;
    else if (json[index] === '"') inside = !inside;
  }
  return inside;
}

/** Between quotes a value stays inside them. Anywhere else it becomes exactly one JSON value. */
export const escapeJson: Escape = (text, before) => {
  if (endsInsideString(before)) return JSON.stringify(text).slice(1, -1);
  return tryParseJson(text) === undefined ? JSON.stringify(text) : text;
};

export const escapeMarkup: Escape = (text) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Adds no separator, no `..`, and nothing that Windows refuses in a name. */
export const escapeFileName: Escape = (text) => text.replace(/[/\\:*?"<>|\p{Cc}]|^[. ]*\.[. ]*$/gu, '_');

/** Half of a surrogate pair, as from a message that was cut, would make `encodeURIComponent` throw. */
const escapeComponent = (text: string): string => encodeURIComponent(text.replace(/\p{Cs}/gu, '\uFFFD'));

/** A value may be the whole host. After typed text it cannot add a domain, as in `https://example.com{{path}}`. */
function escapeHost(text: string, typed: string): string {
  const allowed = typed === '' ? /^[\p{L}\p{N}_.:[\]-]*$/u : typed.endsWith('.') ? /^[\w.-]*$/ : /^[\w-]*$/;
  if (allowed.test(text)) return text;
  throw new Error(
    `"${excerpt(text)}" cannot be part of the host's name. For a path, type a / before the template.`,
  );
}

/** A value at the very start is the address, or its base. Any other stays within one part of it. */
export const escapeUrl: Escape = (text, before) => {
  const start = before.trimStart();
  if (start === '') return text;
  const host = /^\w+:[/\\]*([^/\\?#]*)$/.exec(start)?.[1];
  if (host !== undefined) return escapeHost(text, host);
  const segment = start.slice(start.lastIndexOf('/') + 1) + text;
  // No escape helps here: addresses read %2E as a dot too.
  if (text !== '' && !/[?#]/.test(start) && /^\.\.?$/.test(segment))
    throw new Error(`"${text}" cannot be part of an address's path, since it would lead somewhere else.`);
  return escapeComponent(text);
};

/** A header's value is one line. */
export const escapeHeader = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');

/** For a message with no content type: it counts as JSON when it begins like an object or an array of data. */
export const escapeIfJson: Escape = (text, before) =>
  /^\s*(\{\s*"|\[\s*([{["]|\d+\s*,))/.test(before) ? escapeJson(text, before) : text;

const syntaxOf = (contentType: string): string | undefined =>
  /^[^;]*[/+]([\w-]+)\s*(;|$)/.exec(contentType.toLowerCase())?.[1];

export const isJsonType = (contentType: string): boolean => syntaxOf(contentType) === 'json';

/** How to insert values into a body of this content type. Plain text needs nothing. */
export function escapeOfContentType(contentType: string): Escape | undefined {
  const syntax = syntaxOf(contentType);
  if (syntax === 'json' || syntax === 'x-ndjson') return escapeJson;
  if (syntax === 'x-www-form-urlencoded') return escapeComponent;
  return syntax === 'html' || syntax === 'xml' ? escapeMarkup : undefined;
}
