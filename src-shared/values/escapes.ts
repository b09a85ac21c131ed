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
const escapeJson: Escape = (text, before) => {
  if (endsInsideString(before)) return JSON.stringify(text).slice(1, -1);
  return tryParseJson(text) === undefined ? JSON.stringify(text) : text;
};

const escapeMarkup: Escape = (text) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Adds no separator, no `..`, and nothing that Windows refuses in a name. */
export const escapeFileName: Escape = (text) => text.replace(/[/\\:*?"<>|\p{Cc}]|^[. ]*\.[. ]*$/gu, '_');

/** How to insert values into a body of this content type. Plain text needs nothing. */
export function escapeOfContentType(contentType: string): Escape | undefined {
  const syntax = /^[^;]*[/+](\w+)\s*(;|$)/.exec(contentType.toLowerCase())?.[1];
  if (syntax === 'json') return escapeJson;
  return syntax === 'html' || syntax === 'xml' ? escapeMarkup : undefined;
}
