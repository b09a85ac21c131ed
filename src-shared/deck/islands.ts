import { own } from '../json';
import type { Problem } from './check';
import { groupsUsedBy } from './fragment';
import { GO_TO, graphsOf, type Deck, type DeckNode, type Graph, type Wire } from './schema';
import { groupBy, nodeOf } from './wires';

// What follows from an edit to a few nodes or wires changes only on their islands: the nodes that wires join them to.
// Versions share all that is unchanged, so comparing them is quick.

function alikeBut(a: object, b: object, keys: string[]): boolean {
  const [these, those] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  return [...these.keys(), ...those.keys()].every(
    (key) => keys.includes(key) || these.get(key) === those.get(key),
  );
}

/** The top-level nodes whose values or places differ, by index. Gives `undefined` if anything else does. */
export function retouched(before: Deck, after: Deck): Map<number, DeckNode> | undefined {
  if (before.nodes.length !== after.nodes.length || !alikeBut(before, after, ['nodes'])) return undefined;
  const changed = new Map<number, DeckNode>();
  const alike = after.nodes.every((node, index) => {
    const was = before.nodes[index];
    if (node === was) return true;
    changed.set(index, node);
    return !!was && alikeBut(was, node, ['values', 'at']);
  });
  return alike ? changed : undefined;
}

/** The items that only one of the lists has. Gives `undefined` if the others have changed places. */
function difference<T>(before: T[], after: T[]): T[] | undefined {
  if (before === after) return [];
  let [start, endBefore, endAfter] = [0, before.length, after.length];
  while (start < endBefore && before[start] === after[start]) start++;
  while (start < endBefore && start < endAfter && before[endBefore - 1] === after[endAfter - 1]) {
    endBefore--;
    endAfter--;
  }
  const [was, is] = [new Set(before.slice(start, endBefore)), new Set(after.slice(start, endAfter))];
  const kept = [...was].filter((item) => is.has(item));
  if ([...is].filter((item) => was.has(item)).some((item, index) => item !== kept[index])) return undefined;
  return [...was, ...is].filter((item) => !was.has(item) || !is.has(item));
}

/** The top-level nodes that came, went or changed, or whose wires did. Gives `undefined` if anything else differs. */
export function touchedIds(before: Deck, after: Deck): string[] | undefined {
  if (!alikeBut(before, after, ['nodes', 'wires'])) return undefined;
  const [nodes, wires] = [difference(before.nodes, after.nodes), difference(before.wires, after.wires)];
  return nodes && wires && [...new Set([...nodes.map(({ id }) => id), ...wires.flat().map(nodeOf)])];
}

const wiresByNode = new WeakMap<Wire[], Map<string, Wire[]>[]>();

/** For finished decks only. Those that leave the node come first, in their order. */
export function wiresAt({ wires }: Graph, id: string): Wire[] {
  let sides = wiresByNode.get(wires);
  if (!sides) {
    sides = [groupBy(wires, ([from]) => nodeOf(from)), groupBy(wires, ([, to]) => nodeOf(to))];
    wiresByNode.set(wires, sides);
  }
  return [...new Set(sides.flatMap((side) => side.get(id) ?? []))];
}

const jumpsAmong = new WeakMap<DeckNode[], DeckNode[]>();

function jumpsIn({ nodes }: Graph): DeckNode[] {
  const jumps = jumpsAmong.get(nodes) ?? nodes.filter(({ type }) => type === GO_TO);
  jumpsAmong.set(nodes, jumps);
  return jumps;
}

/** A Go To joins nodes without a wire. */
function takesPartInJumps(deck: Deck, nodes: DeckNode[]): boolean {
  const jumps = graphsOf(deck).flatMap(([, graph]) => jumpsIn(graph));
  if (jumps.length === 0) return false;
  const targets = new Set(jumps.map(({ values }) => values?.target));
  const inner = [...groupsUsedBy(deck, nodes)].flatMap((key) => own(deck.groups, key)?.nodes ?? []);
  return [...nodes, ...inner].some(
    ({ type, id, name }) => type === GO_TO || targets.has(id) || targets.has(name ?? id),
  );
}

/** The deck with only the islands of these top-level nodes. Gives `undefined` where they cannot be taken apart from the rest, or are most of it. */
export function islandsOf(deck: Deck, ids: string[] | undefined): Deck | undefined {
  if (!ids) return undefined;
  const [found, wires] = [new Set(ids), new Set<Wire>()];
  for (const id of found) {
    if (found.size > deck.nodes.length / 2) return undefined;
    for (const wire of wiresAt(deck, id)) {
      wires.add(wire);
      for (const end of wire) found.add(nodeOf(end));
    }
  }
  const nodes = deck.nodes.filter(({ id }) => found.has(id));
  if (takesPartInJumps(deck, nodes)) return undefined;
  return { ...deck, nodes, wires: deck.wires.filter((wire) => wires.has(wire)) };
}

/** All that can behave otherwise after an edit, as it was and as it is. */
export interface EditedIslands {
  before: Deck;
  after: Deck;
  /** The nodes of both. */
  ids: string[];
}

export function editedIslands(earlier: Deck, later: Deck): EditedIslands | undefined {
  const touched = touchedIds(earlier, later);
  const [before, after] = [islandsOf(earlier, touched), islandsOf(later, touched)];
  if (!before || !after) return undefined;
  // A group that loses its last instance may be run by name from then on, with any values.
  const placed = groupsUsedBy(after, after.nodes);
  if ([...groupsUsedBy(before, before.nodes)].some((key) => !placed.has(key))) return undefined;
  const ids = new Set([...before.nodes, ...after.nodes].map(({ id }) => id));
  // A wire between two nodes that do not exist is a problem of the whole deck.
  return touched?.every((id) => ids.has(id)) ? { before, after, ids: [...ids] } : undefined;
}

/** The islands of an edit that changed only values and places. */
export function retouchedIslands(before: Deck, after: Deck): Deck | undefined {
  const changed = retouched(before, after);
  return (
    changed &&
    islandsOf(
      after,
      Array.from(changed.values(), ({ id }) => id),
    )
  );
}

/** More than so many are rare, and are not worth a way of their own. */
const MOST_ADDED = 100;

/** The deck with only the nodes that an edit put at its end, if it did nothing else and they stand alone. */
export function addedIslands(before: Deck, after: Deck): Deck | undefined {
  const added = after.nodes.slice(before.nodes.length);
  const alike =
    alikeBut(before, after, ['nodes']) && before.nodes.every((node, index) => node === after.nodes[index]);
  const islands =
    alike && added.length > 0 && added.length <= MOST_ADDED
      ? islandsOf(
          after,
          added.map(({ id }) => id),
        )
      : undefined;
  return islands?.wires.length === 0 && !after.triggerOrder ? islands : undefined;
}

/** A deck's problems, with those of the nodes `ids` replaced by `fresh`. The ones that remain keep their order. */
export function renewProblems(known: Problem[], ids: string[], fresh: Problem[]): Problem[] {
  const checked = new Set<string | undefined>(ids);
  const keyOf = ({ path, severity, message }: Problem): string => `${path}\0${severity}\0${message}`;
  const unlisted = new Map(fresh.map((problem) => [keyOf(problem), problem]));
  const kept = known.filter(
    (problem) => !checked.has(problem.path?.split('/')[0]) || unlisted.delete(keyOf(problem)),
  );
  return [...kept, ...unlisted.values()];
}
