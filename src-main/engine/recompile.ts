import type { Deck } from '#shared/deck/schema';
import { compile } from './compile';
import { gatesByKind } from './gates';
import type { NodeMemory } from './memories';
import type { CompiledNode, Program } from './program';
import type { Registry } from './registry';

/**
 * What `compile` would give after an edit to the values on some islands. Nothing else in the program points into those,
 * so the two versions share the rest. Gives `undefined` if the values changed the wiring, as a Switch's cases can.
 */
export function recompile(
  before: Program,
  islands: Deck,
  registry: Registry,
  memoryAt: (path: string) => NodeMemory,
): Program | undefined {
  const part = compile(islands, registry, memoryAt);
  const byMemory = new Map(part.nodes.map((node) => [node.memory, node]));
  const renewed = (node: CompiledNode): CompiledNode => byMemory.get(node.memory) ?? node;

  const replaced = before.edges.filter(({ source }) => byMemory.has(source.memory));
  if (replaced.length !== part.edges.length) return undefined;
  const edges = [...before.edges];
  for (const [place, edge] of part.edges.entries()) {
    const was = replaced[place];
    if (was?.source.memory !== edge.source.memory) return undefined;
    edges[(edge.index = was.index)] = edge;
  }

  const nodes = before.nodes.map((node) => {
    const fresh = renewed(node);
    fresh.index = node.index;
    return fresh;
  });
  const named = new Map(before.named);
  for (const name of part.named.keys()) named.set(name, before.named.get(name)?.map(renewed) ?? []);
  const triggers = before.triggers.map(renewed);
  return { nodes, edges, named, triggers, gates: gatesByKind(triggers) };
}

/** What `compile` would give with these islands at the deck's end. Gives `undefined` if they share a name with the rest. */
export function extend(
  before: Program,
  islands: Deck,
  registry: Registry,
  memoryAt: (path: string) => NodeMemory,
): Program | undefined {
  const part = compile(islands, registry, memoryAt);
  if ([...part.named.keys()].some((name) => before.named.has(name))) return undefined;
  for (const node of part.nodes) node.index += before.nodes.length;
  for (const edge of part.edges) edge.index += before.edges.length;
  const triggers = [...before.triggers, ...part.triggers];
  return {
    nodes: [...before.nodes, ...part.nodes],
    edges: [...before.edges, ...part.edges],
    named: new Map([...before.named, ...part.named]),
    triggers,
    gates: gatesByKind(triggers),
  };
}
