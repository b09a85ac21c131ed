import { createHash, randomInt } from 'node:crypto';

const BYTES = 6;
const STEPS = 2 ** (8 * BYTES);

/** Earlier draws say nothing about the next, so viewers cannot work out a raffle. */
export const systemRandom = (): number => randomInt(STEPS - 1) / STEPS;

/** Gives the same series each time. Saved expectations depend on it, so the series must never change. */
export function seededRandom(): () => number {
  let draws = 0;
  return () => createHash('sha256').update(String(draws++)).digest().readUIntBE(0, BYTES) / STEPS;
}
