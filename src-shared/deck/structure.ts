import { formatCount, LIMITS } from '../limits';
import { graphsOf, groupOf, type Deck, type Graph } from './schema';

interface Size {
  nodes: number;
  depth: number;
}

/** Throws when a group contains itself, or when the deck is over a limit once its groups are expanded. */
export function assertStructure(deck: Deck): void {
  const sizes = new Map<Graph, Size>();
  const names = new Map(graphsOf(deck).map(([id, graph]) => [graph, graph.name ?? id]));
  const tooDeep = (): Error => new Error(`Groups can be nested at most ${LIMITS.groupDepth} deep.`);

  function measure(graph: Graph, trail: Graph[]): Size {
    const known = sizes.get(graph);
    if (known) return known;
    if (trail.includes(graph)) {
      const path = [...trail.slice(trail.indexOf(graph)), graph].map((step) => names.get(step));
      throw new Error(`A group cannot contain itself: ${path.join(' → ')}.`);
    }
    if (trail.length > LIMITS.groupDepth) throw tooDeep();
    const size = { nodes: graph.nodes.length, depth: 0 };
    for (const node of graph.nodes) {
      const group = groupOf(deck, node);
      if (!group) continue;
      const inner = measure(group, [...trail, graph]);
      size.nodes += inner.nodes;
      size.depth = Math.max(size.depth, inner.depth + 1);
    }
    sizes.set(graph, size);
    return size;
  }

  for (const graph of names.keys()) {
    const { nodes, depth } = measure(graph, []);
    if (depth > LIMITS.groupDepth) throw tooDeep();
    if (nodes > LIMITS.nodes) {
      throw new Error(
        `A deck can hold ${formatCount(LIMITS.nodes)} nodes with its groups expanded; this is ${formatCount(nodes)}.`,
      );
    }
  }
}
