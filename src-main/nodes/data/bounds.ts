import { formatCount, LIMITS } from '#shared/limits';

// Nodes call these before they build a value, so that no input decides how much memory is taken.

export function assertTextLength(length: number): void {
  if (length > LIMITS.textLength)
    throw new Error(`The text would be too long. The limit is ${formatCount(LIMITS.textLength)} characters.`);
}

export function assertItemCount(count: number): void {
  if (count > LIMITS.arrayItems)
    throw new Error(`The array would be too long. The limit is ${formatCount(LIMITS.arrayItems)} items.`);
}

/** Gives a function that passes pieces of text through, until together they are too long. */
export function textBudget(): (piece: string) => string {
  let length = 0;
  return (piece) => {
    assertTextLength((length += piece.length));
    return piece;
  };
}
