import { parse, type Program } from 'acorn';
import { messageOf } from '../errors';

/** Code is the body of an async function. An expression gives one value. */
export type Language = 'code' | 'expression';

/** An expression is parsed between these. The line break ends a comment. */
export const OPENING = '(';
const CLOSING = '\n)';

/** Throws an error that says what is wrong and, for code, on which line. */
export function parseScript(source: string, language: Language): Program {
  const code = language === 'code';
  let program: Program;
  try {
    program = parse(code ? source : OPENING + source + CLOSING, {
      ...{ ecmaVersion: 2025, locations: true, preserveParens: true, allowHashBang: false },
      ...{ allowReturnOutsideFunction: code, allowAwaitOutsideFunction: code },
    });
  } catch (error) {
    const [, what = messageOf(error), line] = /^(.*) \((\d+):\d+\)$/s.exec(messageOf(error)) ?? [];
    throw new Error(`${code && line ? `Line ${line}: ` : ''}SyntaxError: ${what}`, { cause: error });
  }
  const [first, second] = program.body;
  const whole = first?.type === 'ExpressionStatement' && first.expression.type === 'ParenthesizedExpression';
  if (!code && (!whole || second)) throw new Error('SyntaxError: Unmatched parenthesis');
  return program;
}

/** Puts `text` in the place of what lies from `start` to `end`. */
export type Splice = [start: number, end: number, text: string];

/** Insertions at one place come in the order given, and before a replacement that begins there. */
export function spliced(source: string, splices: Splice[]): string {
  let result = '';
  let done = 0;
  for (const [start, end, text] of splices.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}
