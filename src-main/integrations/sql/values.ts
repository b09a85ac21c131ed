import type { PropertyType } from '#shared/declare/records';
import { tryParseData } from '#shared/exact-json';
import type { Json } from '#shared/json';
import { convert } from '#shared/values/types';

/** `instant` is a moment, and `datetime` a reading of a clock in no particular zone. */
export const KINDS = {
  integer: 'number',
  decimal: 'number',
  float: 'number',
  boolean: 'boolean',
  date: 'date',
  datetime: 'datetime',
  instant: 'datetime',
  binary: 'text',
  json: 'json',
  text: 'text',
} satisfies Record<string, PropertyType>;

export type Kind = keyof typeof KINDS;

const withoutPadding = (digits: string): string =>
  digits
    .replace(/^(-?)0+(?=\d)/, '$1')
    .replace(/(\.\d*?)0+$/, '$1')
    .replace(/\.$/, '');

/** A number that JavaScript would round stays text, with all of its digits. */
function exactNumber(text: string): Json {
  const digits = withoutPadding(text);
  const number = Number(digits);
  const written = digits.includes('.')
    ? number.toFixed(Math.min(digits.split('.')[1]?.length ?? 0, 100))
    : String(number);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && written === digits ? number : digits;
}

export function readCell(text: string | null, kind: Kind): Json {
  if (text === null) return null;
  switch (kind) {
    case 'integer':
    case 'decimal':
      return exactNumber(text);
    case 'float':
      return Number.isFinite(Number(text)) ? Number(text) : text;
    case 'boolean':
      return text === 'true';
    case 'date':
    case 'datetime':
    case 'instant': {
      // MySQL's way to say "never".
      if (text.startsWith('0000-00-00')) return null;
      const iso = text.replace(/^([\d-]{10}) (?=\d)/, '$1T').replace(/\+00(:00)?$/, '');
      return kind === 'instant' && /\d$/.test(iso) ? `${iso}Z` : iso;
    }
    case 'json':
      return tryParseData(text) ?? (text === 'null' ? null : text);
    case 'binary':
      return text.toLowerCase();
    case 'text':
      return text;
  }
}

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(\.\d{1,6})?(Z|[+-]\d\d:\d\d)?)?$/;

function inUtc(text: string): string | undefined {
  const [, day, time = '00:00', fraction = '', zone = 'Z'] = MOMENT.exec(text) ?? [];
  // `Date` would turn 30 February into a day in March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const moment = new Date(`${day}T${time}${zone}`);
  return Number.isNaN(moment.getTime())
    ? undefined
    : moment.toISOString().slice(0, 19).replace('T', ' ') + fraction;
}

const fitting = (pattern: RegExp, text: string | undefined): string | undefined =>
  pattern.exec(text ?? '')?.[1];

/**
 * The text to bind, or `undefined` when no value of that kind equals it. The server is not left to decide that:
 * MySQL holds '1abc' to be 1, and 'abc' to be 0.
 */
export function toParameter(value: string, kind: Kind): string | undefined {
  const text = value.trim();
  const numeral = text === 'true' || text === 'false' ? String(Number(text === 'true')) : text;
  switch (kind) {
    case 'integer':
      return fitting(/^(-?\d{1,35})(\.0+)?$/, numeral);
    case 'decimal':
      return fitting(/^(-?\d{1,35}(\.\d{1,30})?)$/, numeral);
    case 'float':
      return fitting(/^(-?\d+(\.\d+)?(e[+-]?\d{1,2})?)$/i, numeral);
    case 'boolean':
      return convert(text, 'boolean') === undefined ? undefined : String(convert(text, 'boolean') === true);
    case 'date':
      return fitting(/^(\S+) 00:00:00(\.0+)?$/, inUtc(text));
    case 'datetime':
    case 'instant':
      return inUtc(text);
    case 'binary':
      return fitting(/^((?:[\da-f]{2})+)$/i, text.replaceAll('-', ''));
    case 'json':
      return undefined;
    case 'text':
      // Half of a surrogate pair would be sent as U+FFFD, which a row may really hold.
      return /\p{Cs}/u.test(value) ? undefined : value;
  }
}
