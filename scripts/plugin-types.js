import { join } from 'node:path';
import { ROOT } from './tools.js';

/** Writes the declarations of `wiredeck/plugin`, with `plugin.d.ts` as their entry. */
export async function writePluginTypes(outDir = join(ROOT, 'out', 'types')) {
  const { default: ts } = await import('typescript');
  const rootDir = join(ROOT, 'src-shared');
  const program = ts.createProgram([join(rootDir, 'plugin.ts')], {
    ...{ rootDir, outDir, declaration: true, emitDeclarationOnly: true, noCheck: true, strict: true },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve, types: [] },
  });
  const { emitSkipped } = program.emit(undefined, (path, text) => {
    // An author may resolve modules as Node does, and has none of the packages that are bundled here.
    const resolvable = text.replace(/(from |import\()(['"])(\.[^'"]+)\2/g, '$1$2$3.js$2');
    ts.sys.writeFile(path, `// @ts-nocheck\n${resolvable}`);
  });
  if (emitSkipped) throw new Error('The types of wiredeck/plugin could not be written.');
}
