import type { Catalog } from '../declare/catalog';
import { sameJson } from '../json';
import { groupOf, type Deck, type Graph } from './schema';
import { groupBy } from './wires';

/*
 * Triggers that share an event fire in file order, and a group's fire together where its node stands. Grouping the
 * first and the third of three would change that, so the graph then records `triggerOrder`: for each trigger in
 * turn, the id of the node in this graph that is it or holds it.
 */

/** Puts the items in the recorded order. Those that it does not mention follow, as they were. */
export function inTriggerOrder<T>(items: T[], idOf: (item: T) => string, order: string[] | undefined): T[] {
  if (!order) return items;
  const queues = groupBy(items.keys(), (index) => (items[index] === undefined ? '' : idOf(items[index])));
  const first = new Set(order.flatMap((id) => queues.get(id)?.shift() ?? []));
  return [...new Set([...first, ...items.keys()])].flatMap((index) => items.slice(index, index + 1));
}

interface Scope {
  deck: Deck;
  catalog: Catalog;
}

function fileOrder(graph: Graph, scope: Scope): string[] {
  return graph.nodes.flatMap((node) => {
    const group = groupOf(scope.deck, node);
    if (group) return fileOrder(group, scope).map(() => node.id);
    return scope.catalog.get(node.type)?.kind === 'trigger' ? [node.id] : [];
  });
}

export function triggerOrderOf(graph: Graph, scope: Scope): string[] {
  return inTriggerOrder(fileOrder(graph, scope), (id) => id, graph.triggerOrder);
}

/** Records the order only where file order does not give it. */
export function setTriggerOrder(graph: Graph, order: string[], scope: Scope): void {
  if (sameJson(order, fileOrder(graph, scope))) delete graph.triggerOrder;
  else graph.triggerOrder = order;
}
