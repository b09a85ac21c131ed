import type { Clock } from '#shared/clock';
import type { Plugin } from '#shared/declare/plugin';
import { guardTrigger } from './guard-trigger';
import { importPlugin } from './import-plugin';
import { provideApi } from './provide-api';

export { checkNames } from './declaration';

/** The plugin at `path`, with its nodes made ready for the registry. */
export async function loadPlugin(
  path: string,
  clock: Clock,
  logError: (source: string, text: string) => void,
): Promise<Plugin> {
  provideApi();
  const plugin = await importPlugin(path, clock);
  const nodes = plugin.nodes?.map((node) => ({
    ...(node.kind === 'trigger' ? guardTrigger(node, (text) => logError(plugin.title, text)) : node),
    plugin: plugin.title,
  }));
  return { ...plugin, nodes };
}
