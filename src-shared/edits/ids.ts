import { graphsOf, type Deck } from '../deck/schema';

/** `base`, or `base2`, `base3` and so on when that is taken. The result is added to `taken`. */
export function claimId(base: string, taken: Set<string>, gap = ''): string {
  const stem = base.replace(/ ?\d+$/, '') + gap;
  let id = base;
  for (let count = 2; taken.has(id); count++) id = `${stem}${count}`;
  taken.add(id);
  return id;
}

/** New ids are unique across the whole deck, so that nodes keep them when they move in and out of groups. */
export function nodeIds(deck: Deck): Set<string> {
  return new Set(graphsOf(deck).flatMap(([, graph]) => graph.nodes.map(({ id }) => id)));
}

export function unusedGroupKey(deck: Deck, base: string): string {
  // A node whose group is missing still names a key, and must not adopt a stranger.
  const named = graphsOf(deck).flatMap(([, { nodes }]) => nodes.flatMap(({ group }) => group ?? []));
  return claimId(base, new Set(['__proto__', ...Object.keys(deck.groups ?? {}), ...named]));
}

export function unusedGroupName(deck: Deck, base: string): string {
  return claimId(base, new Set(Object.values(deck.groups ?? {}).map(({ name = '' }) => name)), ' ');
}
