import { excerpt } from '../errors';
import { own } from '../json';
import { toText } from '../values/types';
import { graphsOf, RUN_GROUP, type Deck, type DeckNode, type Graph } from './schema';
import { endOf } from './wires';

type Groups = Pick<Deck, 'groups'>;

/** Users' names for decks, groups, ports, triggers and timers match in any letter case. */
export const nameKey = (name: string): string => name.trim().toLowerCase();

export const groupNames = ({ groups = {} }: Groups): string[] =>
  Object.entries(groups).map(([key, { name }]) => name ?? key);

/** The keys of the groups with that name. */
export function groupsCalled({ groups = {} }: Groups, name: string): string[] {
  return Object.entries(groups).flatMap(([key, group]) =>
    nameKey(group.name ?? key) === nameKey(name) ? key : [],
  );
}

/** The key of the one group with that name. Throws when there is none, or several. */
export function findGroup(deck: Groups, name: string): string {
  const [key, rival] = groupsCalled(deck, name);
  if (rival !== undefined)
    throw new Error(`Several groups are called "${excerpt(name)}". Rename all but one.`);
  if (key !== undefined) return key;
  const names = excerpt(groupNames(deck).join(', '), 200);
  const remedy = names ? `It has: ${names}.` : 'Select nodes and press Ctrl+G to make one.';
  throw new Error(`The deck has no group called "${excerpt(name)}". ${remedy}`);
}

/** For a Run Group node: what is typed in as its group's name. */
export const typedGroupName = ({ type, values }: DeckNode): string | undefined =>
  type === RUN_GROUP ? toText(own(values, 'group')) : undefined;

export const groupsNamedBy = (deck: Groups, nodes: DeckNode[]): string[] =>
  nodes.flatMap((node) => typedGroupName(node) || []).flatMap((name) => groupsCalled(deck, name));

/** Whether a Run Group node gets its group's name from a template or a wire. */
export function choosesAtRunTime({ wires }: Graph, node: DeckNode): boolean {
  const name = typedGroupName(node);
  return name !== undefined && (name.includes('{') || wires.some(([, to]) => to === endOf(node.id, 'group')));
}

/** The keys of the groups that the deck's Run Group nodes may run. */
export function callableGroups(deck: Deck): string[] {
  const graphs = graphsOf(deck).map(([, graph]) => graph);
  if (graphs.some((graph) => graph.nodes.some((node) => choosesAtRunTime(graph, node))))
    return Object.keys(deck.groups ?? {});
  return graphs.flatMap(({ nodes }) => groupsNamedBy(deck, nodes));
}
