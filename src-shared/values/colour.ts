import { excerpt } from '../errors';

/** Empty is allowed, since many viewers have no colour of their own. */
export function assertColour(text: string): void {
  if (/^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8}))?$/i.test(text)) return;
  throw new Error(`"${excerpt(text)}" is not a colour. Write it like #ff8800.`);
}
