import { catalogOf, describeNode, type Catalog } from '#shared/declare/catalog';
import type { NodeDefinition } from '#shared/declare/node';

/** The node types that decks can use. */
export interface Registry {
  definitions: ReadonlyMap<string, NodeDefinition>;
  catalog: Catalog;
}

export function createRegistry(nodes: readonly NodeDefinition[]): Registry {
  const definitions = new Map<string, NodeDefinition>();
  for (const node of nodes) {
    if (definitions.has(node.type)) throw new Error(`The node type "${node.type}" is declared twice.`);
    definitions.set(node.type, node);
  }
  return { definitions, catalog: catalogOf(nodes.map(describeNode)) };
}
