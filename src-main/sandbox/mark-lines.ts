import type { ModuleDeclaration, Statement } from 'acorn';
import { simple } from 'acorn-walk';
import { parseScript, spliced, type Splice } from '#shared/values/script';
import { LINE_MARK } from './protocol';

/**
 * Makes a user's code an async function that notes each line it reaches. A thrown text, a lack of memory and a lack of
 * time come with no stack to tell the line from. Throws on a syntax error.
 */
export function markLines(code: string): string {
  const marks: Splice[] = [];
  const mark = (statements: (Statement | ModuleDeclaration)[]): void => {
    for (const { start, loc } of statements.filter((statement) => !('directive' in statement)))
      marks.push([start, start, `;${LINE_MARK}=${loc?.start.line ?? 0};`]);
  };
  simple(parseScript(code, 'code'), {
    Program: ({ body }) => mark(body),
    BlockStatement: ({ body }) => mark(body),
    SwitchCase: ({ consequent }) => mark(consequent),
  });
  return `(async function(){${spliced(code, marks)}\n})`;
}
