import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findAppFolder } from '../folders';

const NAME = 'wiredeck/plugin';

type Next = (specifier: string, context: unknown) => unknown;

let provided = false;

/**
 * Makes `wiredeck/plugin` mean the running host's own copy, wherever it is imported from. A copy that a plugin
 * installed for its types is passed over, since its `SetupError` would be another class.
 */
export function provideApi(): void {
  if (provided) return;
  provided = true;
  const url = pathToFileURL(join(findAppFolder(), 'out', 'main', 'plugin.js')).href;
  const found = { url, format: 'module', shortCircuit: true };
  // Electron and Node 22.15 have hooks that need no thread.
  if ('registerHooks' in Module && typeof Module.registerHooks === 'function') {
    const resolve = (specifier: string, context: unknown, next: Next): unknown =>
      specifier === NAME ? found : next(specifier, context);
    Reflect.apply(Module.registerHooks, Module, [{ resolve }]);
    return;
  }
  const hooks = `export const resolve = (specifier, context, next) =>
    specifier === '${NAME}' ? ${JSON.stringify(found)} : next(specifier, context);`;
  Module.register(`data:text/javascript,${encodeURIComponent(hooks)}`);
}
