import { parseExpressionAt } from 'acorn';
import { parsePath, type Path } from './path';

/** `start` and `end` are offsets in the text, and take in the braces. `source` is what is between them, trimmed. */
export type Placeholder = { start: number; end: number; source: string } & (
  { kind: 'short' } | { kind: 'path'; path: Path } | { kind: 'expression' }
);

const SHORT = /\{([A-Za-z_]\w*)\}/y;
/** In a pattern, `\p{Lu}` and `\x{FF}` are characters. */
const CHARACTER = /(?<=\\[pP])\{[A-Z]|(?<=\\x)\{[\dA-Fa-f]+\}/y;
const PLAIN = /\{\{(?:[^{}"]|"(?:[^"\\]|\\.)*")*\}\}/y;
/** These are written like paths, but nobody means a field by them. */
const CONSTANT = /^((0|[1-9]\d*)(\.\d+)?|true|false|null|(Math|Number)\.[A-Z][A-Z\d_]*)$/;
const CLOSING = /\s*\}\}/y;

function matchEnd(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Only a parser knows whether a brace or a quote is inside a string, a pattern or a function. */
function expressionEnd(text: string, start: number): number | undefined {
  try {
    const { end } = parseExpressionAt(text.slice(start + 2), 0, { ecmaVersion: 2025, preserveParens: true });
    return matchEnd(CLOSING, text, start + 2 + end);
  } catch {
    return undefined;
  }
}

function placeholderAt(text: string, start: number): Placeholder | undefined {
  if (matchEnd(CHARACTER, text, start)) return undefined;
  const short = matchEnd(SHORT, text, start);
  if (short) return { kind: 'short', start, end: short, source: text.slice(start + 1, short - 1) };
  // Of three braces, the first is text.
  if (text[start + 1] !== '{' || text[start + 2] === '{') return undefined;
  const upTo = (end: number) => ({ start, end, source: text.slice(start + 2, end - 2).trim() });
  const plain = matchEnd(PLAIN, text, start);
  const path = plain && !CONSTANT.test(upTo(plain).source) && parsePath(upTo(plain).source);
  if (plain && path) return { kind: 'path', path, ...upTo(plain) };
  const end = expressionEnd(text, start) ?? plain;
  return end ? { kind: 'expression', ...upTo(end) } : undefined;
}

/** Lists a text's placeholders in order. It never throws: a malformed one is listed as an expression. */
export function placeholdersIn(text: string): Placeholder[] {
  const found: Placeholder[] = [];
  for (let start = text.indexOf('{'); start >= 0;) {
    const placeholder = placeholderAt(text, start);
    if (placeholder) found.push(placeholder);
    start = text.indexOf('{', placeholder?.end ?? start + 1);
  }
  return found;
}
