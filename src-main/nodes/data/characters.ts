import { formatCount } from '#shared/limits';

let segmenter: Intl.Segmenter | undefined;

/** The segmenter copies its whole input for each character on Node 20, so it is given a little at a time. */
const WINDOW = 128;
/** Even so, each character takes a few microseconds. */
const MAX_LENGTH = 200_000;

/** Splits a text into what a reader sees as characters: a flag, a family emoji or an accented letter is one. */
export function charactersOf(text: string): string[] {
  if (!/[^\t\n -~]/.test(text)) return text.split('');
  if (text.length > MAX_LENGTH)
    throw new Error(
      `The text is too long to take apart. The limit is ${formatCount(MAX_LENGTH)} characters.`,
    );
  segmenter ??= new Intl.Segmenter('en');
  const characters: string[] = [];
  for (let start = 0, size = WINDOW; start < text.length;) {
    const from = start;
    const splitsPair = (text.codePointAt(from + size - 1) ?? 0) > 0xffff;
    const end = from + size + Number(splitsPair);
    for (const { segment } of segmenter.segment(text.slice(from, end))) {
      // The last one may go on beyond the window.
      if (start + segment.length === end && end < text.length) break;
      characters.push(segment);
      start += segment.length;
      if (size > WINDOW) break;
    }
    size = start === from ? size * 2 : WINDOW;
  }
  return characters;
}

export const linesOf = (text: string): string[] => text.split(/\r\n|\r|\n/);
