import { choice, number, type Values } from '#shared/declare/fields';
import { defineValue } from '#shared/declare/node';
import { only } from './fields';

/** Drops the noise of binary fractions, so that 0.1 + 0.2 is 0.3, and refuses what is no number. */
export function tidy(result: number): number {
  if (!Number.isFinite(result)) throw new Error('The result is too large to be a number.');
  // Adding zero turns -0 into 0.
  return Number.isInteger(result) ? result + 0 : Number(result.toPrecision(15));
}

function rounded(value: number, decimals: number, round: (scaled: number) => number): number {
  if (Number.isInteger(value)) return value;
  const scale = 10 ** Math.trunc(decimals);
  return round(tidy(value * scale)) / scale;
}

const inputs = {
  operation: choice({
    label: 'Operation',
    default: 'add',
    options: {
      add: 'A + B',
      subtract: 'A − B',
      multiply: 'A × B',
      divide: 'A ÷ B',
      remainder: 'Remainder of A ÷ B',
      power: 'A to the power B',
      percent: 'A as % of B',
      min: 'The smaller',
      max: 'The larger',
      round: 'Round',
      floor: 'Round down',
      ceil: 'Round up',
      abs: 'Absolute value',
      sqrt: 'Square root',
      clamp: 'Keep in a range',
    },
    help: 'A half rounds away from zero. A remainder has the sign of B, so it wraps around.',
  }),
  a: number({ label: 'A' }),
  b: number({
    label: 'B',
    ...only('add', 'subtract', 'multiply', 'divide', 'remainder', 'power', 'percent', 'min', 'max'),
  }),
  decimals: number({ label: 'Decimals', min: 0, max: 15, step: 1, ...only('round', 'floor', 'ceil') }),
  min: number({ label: 'Lowest', ...only('clamp') }),
  max: number({ label: 'Highest', default: 100, ...only('clamp') }),
};

export function assertRange(min: number, max: number): void {
  if (min > max) throw new Error(`Lowest (${min}) is above Highest (${max}). Swap them.`);
}

function calculate({ operation, a, b, decimals, min, max }: Values<typeof inputs>): number {
  if (b === 0 && ['divide', 'remainder', 'percent'].includes(operation))
    throw new Error(`${a} cannot be divided by zero. B is 0 or empty.`);
  switch (operation) {
    case 'add':
      return a + b;
    case 'subtract':
      return a - b;
    case 'multiply':
      return a * b;
    case 'divide':
      return a / b;
    case 'remainder':
      return a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b;
    case 'power':
      if (a === 0 && b < 0) throw new Error('0 has no negative power, which would divide by zero.');
      if (a < 0 && !Number.isInteger(b))
        throw new Error(`${a} is negative, so its power must be a whole number.`);
      return a ** b;
    case 'percent':
      return (a / b) * 100;
    case 'min':
      return Math.min(a, b);
    case 'max':
      return Math.max(a, b);
    case 'round':
      return Math.sign(a) * rounded(Math.abs(a), decimals, Math.round);
    case 'floor':
      return rounded(a, decimals, Math.floor);
    case 'ceil':
      return rounded(a, decimals, Math.ceil);
    case 'abs':
      return Math.abs(a);
    case 'sqrt':
      if (a < 0) throw new Error(`${a} is negative, so it has no square root.`);
      return Math.sqrt(a);
    case 'clamp':
      assertRange(min, max);
      return Math.min(Math.max(a, min), max);
  }
}

export const math = defineValue({
  type: 'data.math',
  title: 'Math',
  description: 'Calculates with one or two numbers.',
  category: 'Data',
  icon: 'Calculator',
  keywords: ['add', 'subtract', 'multiply', 'divide', 'modulo', 'round', 'clamp', 'percent', 'number'],
  inputs,
  outputs: { result: number({ label: 'Result' }) },
  compute: (values) => ({ result: tidy(calculate(values)) }),
});
