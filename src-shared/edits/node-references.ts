import type { Program } from 'acorn';
import { simple } from 'acorn-walk';
import { formatPath } from '../values/path';
import { placeholdersIn } from '../values/placeholders';
import { NODE_ROOTS } from '../values/roots';
import { OPENING, parseScript, spliced, type Language, type Splice } from '../values/script';

export type Rename = (name: string) => string;

/** The name that follows `nodes` at the start of a path. */
const FIRST_STEPS = /^\w+(?:\.[\p{L}\p{N}_$]+|\[\s*(?:\d+|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')\s*\])/u;

/** Follows `nodes.name` and `nodes["any name"]`. A script that does not parse is left as it is. */
export function renameInScript(source: string, language: Language, rename: Rename): string {
  let program: Program;
  try {
    program = parseScript(source, language);
  } catch {
    return source;
  }
  const shift = language === 'expression' ? OPENING.length : 0;
  const splices: Splice[] = [];
  simple(program, {
    MemberExpression({ object, property, computed, start, end }) {
      if (object.type !== 'Identifier' || !NODE_ROOTS.includes(object.name)) return;
      const quoted = property.type === 'Literal' ? property.value : undefined;
      const name = !computed && property.type === 'Identifier' ? property.name : quoted;
      if (typeof name === 'string' && rename(name) !== name)
        splices.push([start - shift, end - shift, formatPath([object.name, rename(name)])]);
    },
  });
  return spliced(source, splices);
}

export function renameInTemplates(text: string, rename: Rename): string {
  const splices = placeholdersIn(text).flatMap((placeholder): Splice[] => {
    const { source } = placeholder;
    const start = text.indexOf(source, placeholder.start + 2);
    const becomes = (renamed: string): Splice[] => [[start, start + source.length, renamed]];
    if (placeholder.kind === 'expression') return becomes(renameInScript(source, 'expression', rename));
    const [root = '', name] = placeholder.kind === 'path' ? placeholder.path : [];
    if (!NODE_ROOTS.includes(root) || name === undefined || rename(name) === name) return [];
    return becomes(source.replace(FIRST_STEPS, () => formatPath([root, rename(name)])));
  });
  return spliced(text, splices);
}
