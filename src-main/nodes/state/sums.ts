import { excerpt } from '#shared/errors';
import type { Json } from '#shared/json';
import { convertOrThrow, toNumber } from '#shared/values/types';

/** A value that is no number is an error, so that counting never overwrites it. */
export function countIn(stored: Json | undefined, name: string, start = 0): number {
  if (stored === undefined) return start;
  return toNumber(convertOrThrow(stored, 'number', `"${excerpt(name)}"`)) ?? start;
}

/** A double holds this many decimal digits exactly. Rounding to them makes 0.1 + 0.2 come to 0.3. */
const EXACT_DIGITS = 15;

export function sum(a: number, b: number): number {
  const total = a + b;
  if (!Number.isFinite(total)) throw new Error('The sum is too large for a number.');
  return Number.isInteger(total) ? total : Number(total.toPrecision(EXACT_DIGITS));
}
