import { groupBy } from '#shared/deck/wires';
import type { Registry } from '../engine/registry';

export function nodesCommand(json: boolean, registry: Registry): void {
  const nodes = [...registry.catalog.values()];
  if (json) return console.log(JSON.stringify(nodes, null, 2));
  const width = Math.max(...nodes.map(({ type }) => type.length));
  for (const [category, members] of groupBy(nodes, (node) => node.category)) {
    console.log(category);
    for (const { type, title, description } of members)
      console.log(`  ${type.padEnd(width)}  ${title}: ${description}`);
  }
}
