import { groupOf, type Deck, type DeckNode, type Graph } from './schema';

const indexes = new WeakMap<DeckNode[], Map<string, DeckNode>>();

/** For finished decks only: the index would not follow a draft's changes. */
export function nodeIn({ nodes }: Graph, id: string): DeckNode | undefined {
  let index = indexes.get(nodes);
  if (!index) indexes.set(nodes, (index = new Map(nodes.map((node) => [node.id, node]))));
  return index.get(id);
}

/** The graph inside the given chain of group nodes. An empty chain is the deck's top level. */
export function graphAt(
  deck: Deck,
  instances: readonly string[],
): { graph: Graph; groupId?: string } | undefined {
  let found: { graph: Graph; groupId?: string } = { graph: deck };
  for (const id of instances) {
    const node = nodeIn(found.graph, id);
    const graph = node && groupOf(deck, node);
    if (!graph) return undefined;
    found = { graph, groupId: node.group };
  }
  return found;
}

export function nodeAt(deck: Deck, path: string): DeckNode | undefined {
  const ids = path.split('/');
  const found = graphAt(deck, ids.slice(0, -1));
  return found && nodeIn(found.graph, ids.at(-1) ?? '');
}

/** The candidate that shares the most group instances with a path. Of equals, the first. */
export function nearest<T extends { path: string }>(path: string, candidates: readonly T[]): T | undefined {
  if (candidates.length < 2) return candidates[0];
  const ids = path.split('/').slice(0, -1);
  const score = (other: T): number => {
    const theirs = other.path.split('/').slice(0, -1);
    const parted = ids.findIndex((id, index) => id !== theirs[index]);
    return (parted < 0 ? ids.length : parted) - theirs.length / 1000;
  };
  return candidates.reduce((best, next) => (score(next) > score(best) ? next : best));
}
