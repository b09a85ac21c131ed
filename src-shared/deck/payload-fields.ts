import type { Catalog } from '../declare/catalog';
import { isObject, type JsonObject } from '../json';
import { formatPath, type Path } from '../values/path';
import { FlatDeck } from './flatten';
import type { Deck } from './schema';

function pathsIn(sample: JsonObject, parent: Path = []): Path[] {
  return Object.entries(sample).flatMap(([key, value]) => [
    [...parent, key],
    ...(isObject(value) ? pathsIn(value, [...parent, key]) : []),
  ]);
}

/** The fields that reach a node, going by the samples of the triggers upstream of it. */
export function payloadFields(deck: Deck, catalog: Catalog, path: string): string[] {
  const flat = new FlatDeck(deck, catalog);
  const fields = flat.nodes.flatMap((trigger) => {
    const sample = catalog.get(trigger.node.type)?.sample;
    if (!sample) return [];
    const reached = new Set([trigger]);
    for (const placed of reached) {
      for (const id of flat.signalOutputs(placed) ?? []) {
        for (const target of flat.targets(placed, id)) reached.add(target.placed);
      }
    }
    return [...reached].some((placed) => placed.path === path) ? pathsIn(sample) : [];
  });
  return [...new Set(fields.map(formatPath))];
}
