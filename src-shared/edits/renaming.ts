import { GO_TO, type DeckNode, type Graph, type Point, type Wire } from '../deck/schema';
import { endOf, nodeOf, portOf } from '../deck/wires';
import { isObject, type Json, type JsonObject } from '../json';
import type { Language } from '../values/script';
import { claimId } from './ids';
import { renameInScript, renameInTemplates, type Rename } from './node-references';

/** The inputs that hold a script instead of templates, by node type. */
const SCRIPTS = new Map<string, [input: string, Language]>([
  ['code.action', ['code', 'code']],
  ['code.trigger', ['code', 'code']],
  ['data.expression', ['expression', 'expression']],
]);

function renameInValue(value: Json, rename: Rename): Json {
  if (Array.isArray(value)) return value.map((item) => renameInValue(item, rename));
  if (isObject(value)) return renameInValues(value, rename);
  return typeof value === 'string' ? renameInTemplates(value, rename) : value;
}

function renameInValues(values: JsonObject, rename: Rename): JsonObject {
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, renameInValue(value, rename)]),
  );
}

/** A node's values, with each mention of another node passed through `rename`. */
function renameMentions({ type, values = {} }: DeckNode, rename: Rename): JsonObject {
  if (type === GO_TO && typeof values.target === 'string')
    return { ...values, target: rename(values.target) };
  const [input = '', language] = SCRIPTS.get(type) ?? [];
  const source = values[input];
  if (!language || typeof source !== 'string') return renameInValues(values, rename);
  return {
    ...renameInValues({ ...values, [input]: '' }, rename),
    [input]: renameInScript(source, language, rename),
  };
}

/** New names for the nodes that a template calls by a name which is in use where they are going. */
function freshNames({ nodes }: Graph, destination: Graph): Map<string, string> {
  const called = new Set<string>();
  for (const node of nodes) {
    renameMentions(node, (name) => {
      called.add(name);
      return name;
    });
  }
  const namesIn = (list: DeckNode[]): Set<string> => new Set(list.flatMap(({ name }) => name ?? []));
  const [ours, theirs] = [namesIn(nodes), namesIn(destination.nodes)];
  const taken = new Set([...ours, ...theirs]);
  const clashing = [...ours].filter((name) => called.has(name) && theirs.has(name));
  return new Map(clashing.map((name) => [name, claimId(name, taken, ' ')]));
}

/**
 * A copy of a graph to put into `destination`, whose nodes have ids that are not `taken`. Wires and frames follow,
 * and `{{nodes.x}}` still means the copy's own node.
 */
export function withFreshIds<G extends Graph>(graph: G, taken: Set<string>, destination: Graph): G {
  const clashing = graph.nodes.filter(({ id }) => taken.has(id));
  for (const { id } of graph.nodes) taken.add(id);
  const fresh = new Map(clashing.map(({ id }) => [id, claimId(id, taken)]));
  const rename: Rename = (id) => fresh.get(id) ?? id;
  const names = freshNames(graph, destination);
  // In a template, a name wins over an id.
  const named = new Set(graph.nodes.map(({ name }) => name));
  const renameCalled: Rename = (key) => (named.has(key) ? (names.get(key) ?? key) : rename(key));
  const renameEnd = (end: string): string => endOf(rename(nodeOf(end)), portOf(end));
  return {
    ...graph,
    nodes: graph.nodes.map((node) => ({
      ...node,
      id: rename(node.id),
      ...(node.name && { name: names.get(node.name) ?? node.name }),
      ...(node.values && { values: renameMentions(node, renameCalled) }),
      ...(node.folded && { folded: node.folded.map(rename) }),
    })),
    wires: graph.wires.map(([from, to]): Wire => [renameEnd(from), renameEnd(to)]),
    ...(graph.triggerOrder && { triggerOrder: graph.triggerOrder.map(rename) }),
  };
}

export function cornerOf(nodes: DeckNode[]): Point {
  const places = nodes.flatMap(({ at }) => (at ? [at] : []));
  return places.length === 0 ? [0, 0] : places.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])]);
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
