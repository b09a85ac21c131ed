import { movableNodes } from '../deck/fragment';
import { portsOf, type GraphScope, type Port, type Ports } from '../deck/ports';
import { GROUP, GROUP_INPUT, GROUP_OUTPUT, type Group, type GroupPort, type Wire } from '../deck/schema';
import { setTriggerOrder, triggerOrderOf } from '../deck/trigger-order';
import { endOf, groupBy, nodeOf, portOf } from '../deck/wires';
import { addPort } from './group-ports';
import { claimId, nodeIds, unusedGroupName, unusedGroupKey } from './ids';
import { cornerOf } from './renaming';
import type { EditOf } from './schema';
import { plain } from './plain';

const COLUMN = 300;
const NODE_ROOM = 220;

/** Wires from one output that cross the group's edge through one port. */
interface Crossing {
  side: keyof Ports;
  wires: Wire[];
}

/**
 * An output's wires are followed in order. So signal wires share a port only while they are neighbours in that
 * order: a wire that does not cross, between two that do, must still be followed between them.
 */
function crossingsOf(
  wires: Wire[],
  inside: (end: string) => boolean,
  carriesSignal: (wire: Wire) => boolean,
): Map<Wire, Crossing> {
  const crossings = new Map<Wire, Crossing>();
  for (const [from, fromOneOutput] of groupBy(wires, ([from]) => from)) {
    let open: Crossing | undefined;
    for (const wire of fromOneOutput) {
      if (inside(from) !== inside(wire[1])) {
        open ??= { side: inside(from) ? 'outputs' : 'inputs', wires: [] };
        open.wires.push(wire);
        crossings.set(wire, open);
      } else if (carriesSignal(wire)) open = undefined;
    }
  }
  return crossings;
}

/** Moves nodes into a new group, and leaves what the deck does unchanged. */
export function groupSelection(scope: GraphScope, { ids }: EditOf<'group'>): string[] {
  const [deck, graph] = [plain(scope.deck), plain(scope.graph)];
  const before = { ...scope, deck, graph };
  const nodes = movableNodes(graph, ids);
  if (nodes.length === 0)
    throw new Error('Select the nodes to group. Group Input and Group Output cannot be grouped.');
  const chosen = new Set(nodes.map(({ id }) => id));
  const taken = nodeIds(deck);
  const [id, inputId, outputId] = [claimId(GROUP, taken), claimId('input', taken), claimId('output', taken)];

  const byId = new Map(graph.nodes.map((node) => [node.id, node]));
  const portAt = (end: string, side: keyof Ports): Port | undefined => {
    const node = byId.get(nodeOf(end));
    return node && portsOf(node, before)?.[side].find((port) => port.id === portOf(end));
  };
  const carried = ([from, to]: Wire): Port =>
    portAt(from, 'outputs') ??
    portAt(to, 'inputs') ?? { id: portOf(from), label: portOf(from), signal: true };
  const inside = (end: string): boolean => chosen.has(nodeOf(end));
  const crossings = crossingsOf(graph.wires, inside, (wire) => carried(wire).signal);

  const [left, top] = cornerOf(nodes);
  // A frame is as wide as it says, where other nodes are one column.
  const right = nodes.reduce(
    (most, { at, size }) => Math.max(most, (at?.[0] ?? left) + (size ? size[0] - NODE_ROOM : 0)),
    left,
  );
  const group: Group = {
    name: unusedGroupName(deck, 'Group'),
    inputs: [],
    outputs: [],
    nodes: [
      { id: inputId, type: GROUP_INPUT, at: [left - COLUMN, top] },
      ...nodes,
      { id: outputId, type: GROUP_OUTPUT, at: [right + COLUMN, top] },
    ],
    wires: [],
  };
  const outerWires: Wire[] = [];
  /** Signals that go to the very same places share a port, as they would share an input. */
  const signalPorts = new Map<string, GroupPort>();

  for (const wire of graph.wires) {
    const crossing = crossings.get(wire);
    if (!crossing) (inside(wire[0]) ? group.wires : outerWires).push(wire);
    if (crossing?.wires[0] !== wire) continue;
    const { side } = crossing;
    const carrier = carried(wire);
    const targets = crossing.wires.map(([, to]) => to);
    const shared = carrier.field ? undefined : signalPorts.get(targets.join('\0'));
    const port =
      shared ?? addPort(group, side, carrier, (side === 'inputs' && portAt(wire[1], side)) || carrier);
    if (!carrier.field) signalPorts.set(targets.join('\0'), port);
    const [near, far] = side === 'inputs' ? [outerWires, group.wires] : [group.wires, outerWires];
    near.push([wire[0], endOf(side === 'inputs' ? id : outputId, port.id)]);
    if (!shared) for (const to of targets) far.push([endOf(side === 'inputs' ? inputId : id, port.id), to]);
  }

  const order = triggerOrderOf(graph, before);
  setTriggerOrder(
    group,
    order.filter((each) => chosen.has(each)),
    before,
  );
  const key = unusedGroupKey(deck, GROUP);
  (scope.deck.groups ??= {})[key] = group;
  scope.graph.nodes = graph.nodes.flatMap((node) => {
    if (node === nodes[0]) return [{ id, type: GROUP, group: key, at: cornerOf(nodes) }];
    return chosen.has(node.id) ? [] : [node];
  });
  scope.graph.wires = outerWires;
  setTriggerOrder(
    scope.graph,
    order.map((each) => (chosen.has(each) ? id : each)),
    scope,
  );
  return [id];
}
