import { callableGroups, groupsCalled, groupsNamedBy } from '../deck/called-groups';
import { groupsUsedBy } from '../deck/fragment';
import { titleOf, type GraphScope } from '../deck/ports';
import { graphsOf, groupOf, type Deck, type DeckNode, type Group } from '../deck/schema';
import { serializeGroup } from '../deck/serialize';
import { own } from '../json';
import { unusedGroupKey, unusedGroupName } from './ids';
import { plain } from './plain';
import type { EditOf } from './schema';
import { findNode } from './wiring';

/** No list of ports and an empty one are the same. */
const textOf = (group: Group): string => serializeGroup({ inputs: [], outputs: [], ...group });

/**
 * Brings in the groups that some nodes of another deck use, and gives those nodes pointing at them. A group that
 * the deck already has, to the letter, is shared; one that differs never replaces it.
 */
export function importGroups(
  deck: Deck,
  nodes: DeckNode[],
  foreign: Pick<Deck, 'groups'>,
  keys = new Map<string, string>(),
  named = new Set<string>(),
): DeckNode[] {
  function keyHere(key: string, group: Group): string {
    const arrived = { ...group, nodes: importGroups(deck, group.nodes, foreign, keys, named) };
    const text = textOf(arrived);
    const twins = Object.entries(plain(deck.groups) ?? {}).filter(
      ([, other]) => other.name === group.name && textOf(other) === text,
    );
    const [twin] = twins.find(([other]) => other === key) ?? twins[0] ?? [];
    if (twin !== undefined) return twin;
    const fresh = unusedGroupKey(deck, key);
    (deck.groups ??= {})[fresh] = arrived;
    return fresh;
  }
  // Run Group goes by name, so a group of that name that is already here is the one that it will run.
  for (const key of groupsNamedBy(foreign, nodes)) {
    const group = own(foreign.groups, key);
    if (!group || named.has(key) || groupsCalled(deck, group.name ?? key).length > 0) continue;
    named.add(key);
    keys.set(key, keyHere(key, group));
  }
  return nodes.map((node) => {
    const group = groupOf(foreign, node);
    if (!group || node.group === undefined) return node;
    const key = keys.get(node.group) ?? keyHere(node.group, group);
    keys.set(node.group, key);
    return { ...node, group: key };
  });
}

/** An empty description is left out of the file. */
export function describeGraph({ deck, graph }: GraphScope, { set }: EditOf<'describe'>): void {
  if (graph === deck && set.source) throw new Error('Only a group can be a copy of a library file.');
  const group: Group = Object.assign(graph, set);
  if (!group.description) delete group.description;
  if (!group.source) delete group.source;
}

/** Gives one instance a definition of its own. */
export function makeUnique(scope: GraphScope, { id }: EditOf<'makeUnique'>): void {
  const { deck } = scope;
  const node = findNode(scope, id);
  const group = groupOf(deck, node);
  if (!group || !deck.groups) throw new Error(`${titleOf(node, scope)} is not a group.`);
  const { source, ...copy } = plain(group);
  node.group = unusedGroupKey(deck, node.group ?? '');
  deck.groups[node.group] = { ...copy, name: unusedGroupName(deck, copy.name ?? 'Group') };
}

/** Swaps a definition for its library's version, under every instance. */
export function replaceDefinition(deck: Deck, { key, group, groups }: EditOf<'updateGroup'>): Group {
  if (!deck.groups || !own(deck.groups, key)) throw new Error('That group is no longer in the deck.');
  // A deep copy, because settling the ports may still change it.
  const nodes = importGroups(deck, group.nodes, { groups }).map((node) => ({ ...node }));
  return (deck.groups[key] = { ...group, nodes });
}

/**
 * The definitions that lost their last instance: those to drop, and those that stay because Run Group may run them.
 * One that never had an instance was written that way on purpose, and stays too.
 */
export function orphanedGroups(before: Deck, after: Deck): { dropped: string[]; kept: string[] } {
  if (!before.groups) return { dropped: [], kept: [] };
  const instantiated = new Set(graphsOf(before).flatMap(([, { nodes }]) => nodes.map(({ group }) => group)));
  const standing = Object.keys(before.groups).filter((key) => !instantiated.has(key));
  const unusedWith = (roots: string[]): string[] => {
    const used = groupsUsedBy(after, [
      ...after.nodes,
      ...roots.flatMap((key) => own(after.groups, key)?.nodes ?? []),
    ]);
    return Object.keys(after.groups ?? {}).filter((key) => instantiated.has(key) && !used.has(key));
  };
  const orphans = unusedWith(standing);
  const callable = new Set(orphans.length > 0 ? callableGroups(after) : []);
  const kept = orphans.filter((key) => callable.has(key));
  return { dropped: unusedWith([...standing, ...kept]).filter((key) => !callable.has(key)), kept };
}
