import { graphsOf, type Deck } from '../deck/schema';

/** `base`, or `base2`, `base3` and so on when that is taken. The result is added to `taken`. */
export function claimId(base: string, taken: Set<string>): string {
  const stem = base.replace(/\d+$/, '');
  let id = base;
  for (let count = 2; taken.has(id); count++) id = `${stem}${count}`;
  taken.add(id);
  return id;
}

/** New ids are unique across the whole deck, so that nodes keep them when they move in and out of groups. */
export function nodeIds(deck: Deck): Set<string> {
  return new Set(graphsOf(deck).flatMap(([, graph]) => graph.nodes.map(({ id }) => id)));
}
