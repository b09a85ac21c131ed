import type { DeckNode, Graph, Point, Wire } from '../deck/schema';
import { endOf, nodeOf, portOf } from '../deck/wires';
import { isObject, type Json, type JsonObject } from '../json';
import { claimId } from './ids';

type Rename = (id: string) => string;

function renameInValue(value: Json, rename: Rename): Json {
  if (Array.isArray(value)) return value.map((item) => renameInValue(item, rename));
  if (isObject(value)) return renameInValues(value, rename);
  if (typeof value !== 'string') return value;
  return value.replace(/\{\{.*?\}\}/g, (template) =>
    template.replace(/(?<=\bnodes\.)[\p{L}\p{N}_$]+/giu, rename),
  );
}

function renameInValues(values: JsonObject, rename: Rename): JsonObject {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, renameInValue(value, rename)]),
  );
}

/** A copy of a graph whose nodes have ids that are not `taken`. Wires, frames and `{{nodes.id}}` follow. */
export function withFreshIds<G extends Graph>(graph: G, taken: Set<string>): G {
  const clashing = graph.nodes.filter(({ id }) => taken.has(id));
  for (const { id } of graph.nodes) taken.add(id);
  const fresh = new Map(clashing.map(({ id }) => [id, claimId(id, taken)]));
  const rename: Rename = (id) => fresh.get(id) ?? id;
  const renameEnd = (end: string): string => endOf(rename(nodeOf(end)), portOf(end));
  return {
    ...graph,
    nodes: graph.nodes.map((node) => ({
      ...node,
      id: rename(node.id),
      ...(node.values && { values: renameInValues(node.values, rename) }),
      ...(node.folded && { folded: node.folded.map(rename) }),
    })),
    wires: graph.wires.map(([from, to]): Wire => [renameEnd(from), renameEnd(to)]),
    ...(graph.triggerOrder && { triggerOrder: graph.triggerOrder.map(rename) }),
  };
}

export function cornerOf(nodes: DeckNode[], extreme = Math.min): Point {
  const places = nodes.flatMap(({ at }) => (at ? [at] : []));
  return places.length === 0 ? [0, 0] : places.reduce((a, b) => [extreme(a[0], b[0]), extreme(a[1], b[1])]);
}

/** The nodes as they lie to each other, with their top left corner at a new place. */
export function placedAt(nodes: DeckNode[], [x, y]: Point): DeckNode[] {
  const [left, top] = cornerOf(nodes);
  return nodes.map((node, index) => ({
    ...node,
    at: node.at
      ? [node.at[0] - left + x, node.at[1] - top + y]
      : [x + (index % 5) * 300, y + Math.floor(index / 5) * 240],
  }));
}
