import { mismatch, portsOf, titleOf, type GraphScope, type Port, type Ports } from '../deck/ports';
import type { DeckNode, Wire } from '../deck/schema';
import { nodeOf, portOf, sameWire } from '../deck/wires';

export function findNode({ graph }: GraphScope, id: string): DeckNode {
  const node = graph.nodes.find((candidate) => candidate.id === id);
  if (!node) throw new Error(`The node "${id}" is no longer in the deck.`);
  return node;
}

export function portAt(scope: GraphScope, end: string, side: keyof Ports): Port | undefined {
  const node = scope.graph.nodes.find(({ id }) => id === nodeOf(end));
  return node && portsOf(node, scope)?.[side].find(({ id }) => id === portOf(end));
}

/** Why the wire cannot be made, or `undefined` when it can. */
export function refusal(scope: GraphScope, wire: Wire): string | undefined {
  const output = portAt(scope, wire[0], 'outputs');
  const input = portAt(scope, wire[1], 'inputs');
  if (!output || !input) {
    const end = wire[output ? 1 : 0];
    return `${titleOf(findNode(scope, nodeOf(end)), scope)} has no known port "${portOf(end)}".`;
  }
  if (!input.signal && nodeOf(wire[0]) === nodeOf(wire[1]) && output.field)
    return 'A node cannot read its own output.';
  return mismatch(output, input);
}

/** A value input takes one wire, so a new one replaces the old. */
export function connect(scope: GraphScope, wire: Wire): void {
  const reason = refusal(scope, wire);
  if (reason) throw new Error(reason);
  const { graph } = scope;
  if (graph.wires.some((other) => sameWire(other, wire))) return;
  const input = portAt(scope, wire[1], 'inputs');
  if (input?.field && portAt(scope, wire[0], 'outputs')?.field) {
    removeWires(
      scope,
      ([from, to]) => to === wire[1] && (!input.signal || !!portAt(scope, from, 'outputs')?.field),
    );
  }
  graph.wires.push(wire);
}

export function removeWires({ graph }: Pick<GraphScope, 'graph'>, doomed: (wire: Wire) => boolean): void {
  if (graph.wires.some(doomed)) graph.wires = graph.wires.filter((wire) => !doomed(wire));
}

/** The port among `ports` that best takes a wire from `loose`, which is on the given side of its own node. */
export function fittingPort(loose: Port, side: keyof Ports, ports: Ports): Port | undefined {
  const fitting =
    side === 'outputs'
      ? ports.inputs.filter((input) => !mismatch(loose, input))
      : ports.outputs.filter((output) => !mismatch(output, loose));
  return fitting.find(({ field }) => field?.type === loose.field?.type && !field?.advanced) ?? fitting[0];
}
