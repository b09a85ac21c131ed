import { COMMAND_GUARD, firstVisible, guardCommand } from '#shared/chat';

/** Twitch counts characters. Counting UTF-16 units, as here, never comes out lower. */
const MAX_LENGTH = 500;
const MAX_PARTS = 10;
const TWITCH_COMMANDS = '/.\\';

const graphemes = new Intl.Segmenter();

/** Where the first part of an overlong text ends: at a space, or else between two whole characters. */
function cutOf(text: string): number {
  const space = text.lastIndexOf(' ', MAX_LENGTH);
  if (space >= MAX_LENGTH / 2) return space;
  const start = graphemes.segment(text.slice(0, MAX_LENGTH + 2)).containing(MAX_LENGTH)?.index ?? 0;
  if (start > COMMAND_GUARD.length) return start;
  // One letter under hundreds of accents.
  return (text.codePointAt(MAX_LENGTH - 1) ?? 0) > 0xffff ? MAX_LENGTH - 1 : MAX_LENGTH;
}

/** Turns any text into messages that Twitch will show as text, and that each fit on one IRC line. */
export function toMessages(text: string): string[] {
  const parts: string[] = [];
  let rest = text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
  while (firstVisible(rest)) {
    if (parts.length === MAX_PARTS) {
      throw new Error(
        `The text has ${text.length} characters, which is more than ${MAX_PARTS} Twitch messages of ${MAX_LENGTH}. Shorten it.`,
      );
    }
    // A viewer can pad their text so that a cut falls just before a "!command" for another bot.
    rest = guardCommand(rest, parts.length === 0 ? TWITCH_COMMANDS : `${TWITCH_COMMANDS}!`);
    const cut = rest.length > MAX_LENGTH ? cutOf(rest) : rest.length;
    parts.push(rest.slice(0, cut).trimEnd());
    rest = rest.slice(cut).trimStart();
  }
  if (parts.length === 0) throw new Error('The text is blank, so there is nothing to send.');
  return parts;
}
