import { isOptionalOutput, portsOf, type GraphScope } from '../deck/ports';
import type { DeckNode } from '../deck/schema';
import { endOf, nodeOf, portOf } from '../deck/wires';
import { own, sameJson, without } from '../json';
import { claimId, nodeIds } from './ids';
import type { EditOf } from './schema';
import { connect, findNode, fittingPort, portAt, removeWires } from './wiring';

export function addNode(scope: GraphScope, { type, at, values, join }: EditOf<'add'>): string[] {
  const id = claimId(type.split(/[./]/).at(-1) || 'node', nodeIds(scope.deck));
  const node: DeckNode = { id, type, at, ...(values && { values }) };
  const ports = portsOf(node, scope);
  if (!ports) throw new Error(`"${type}" is not a known node type.`);
  scope.graph.nodes.push(node);
  const loose = join && portAt(scope, join.end, join.side);
  const port = loose && fittingPort(loose, join.side, ports);
  if (port)
    connect(scope, join.side === 'outputs' ? [join.end, endOf(id, port.id)] : [endOf(id, port.id), join.end]);
  return [id];
}

export function removeNodes(scope: GraphScope, { ids }: EditOf<'remove'>): void {
  const doomed = new Set(ids);
  scope.graph.nodes = scope.graph.nodes.filter(({ id }) => !doomed.has(id));
  removeWires(scope, (wire) => wire.some((end) => doomed.has(nodeOf(end))));
}

export function moveNodes({ graph }: GraphScope, { to }: EditOf<'move'>): void {
  const places = new Map(to);
  for (const node of graph.nodes) {
    const at = places.get(node.id);
    if (at && !sameJson(at, node.at)) node.at = at;
  }
}

export function setValue(scope: GraphScope, { id, port, value }: EditOf<'setValue'>): void {
  const node = findNode(scope, id);
  if (sameJson(own(node.values, port), value)) return;
  const values = value === undefined ? without(node.values, port) : { ...node.values, [port]: value };
  if (Object.keys(values).length > 0) node.values = values;
  else delete node.values;
}

/** Settings at their default are left out of the file. */
export function configureNodes(scope: GraphScope, { ids, set }: EditOf<'configure'>): void {
  for (const id of ids) {
    const node = findNode(scope, id);
    Object.assign(node, set);
    if (!node.name) delete node.name;
    if (!node.outputs?.length) delete node.outputs;
    if (node.wait) delete node.wait;
    if (!node.disabled) delete node.disabled;
    const { outputs } = set;
    if (!outputs) continue;
    const hidden = portsOf(node, scope)?.outputs.filter(
      (port) => isOptionalOutput(port) && !outputs.includes(port.id),
    );
    removeWires(scope, ([from]) => nodeOf(from) === id && !!hidden?.some((port) => port.id === portOf(from)));
  }
}
