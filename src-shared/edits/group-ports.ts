import { groupPorts, mismatch, portsOf, type GraphScope, type Port, type Ports } from '../deck/ports';
import {
  graphsOf,
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupOf,
  type Deck,
  type DeckNode,
  type Descriptor,
  type Graph,
  type GroupPort,
} from '../deck/schema';
import { nodeOf, portOf } from '../deck/wires';
import { without } from '../json';
import { convert } from '../values/types';
import { claimId } from './ids';
import type { EditOf } from './schema';

type Side = keyof Ports;

function descriptorOf({ field }: Port): Descriptor | undefined {
  if (field?.multiline) return { kind: 'multiline' };
  if (field?.pick === 'variables') return { kind: 'variable' };
  return field?.pick === 'fields' ? { kind: 'field' } : undefined;
}

/** Adds a port that carries what `carrier` does, and is called after `namesake`. */
export function addPort(graph: Graph, side: Side, { signal, field }: Port, namesake: Port): GroupPort {
  const ports = (graph[side] ??= []);
  const id = claimId(namesake.id, new Set(ports.map((port) => port.id)));
  const label = claimId(namesake.label, new Set(ports.map((port) => port.label ?? port.id)), ' ');
  const port: GroupPort = {
    id,
    label,
    // A deck cannot name a plugin's port type, and only Any fits one.
    type: field?.portType ? 'any' : (field?.type ?? 'signal'),
    ...(signal && field && { usage: 'both' }),
  };
  const descriptor = side === 'inputs' && field?.type === 'string' && descriptorOf(namesake);
  if (descriptor) port.descriptor = descriptor;
  ports.push(port);
  return port;
}

/** Which of a group's two lists of ports a node shows on the given side, if it shows one. */
function shownList(deck: Deck, graph: Graph, node: DeckNode, side: Side, group: Graph): Side | undefined {
  if (groupOf(deck, node) === group) return side;
  if (graph !== group) return undefined;
  if (node.type === GROUP_INPUT && side === 'outputs') return 'inputs';
  return node.type === GROUP_OUTPUT && side === 'inputs' ? 'outputs' : undefined;
}

/**
 * After a group's ports have changed, makes its inside and every instance agree: wires and values that no longer
 * have a fitting port go. Says so when wires did.
 */
export function settlePorts({ deck, catalog, graph: group }: GraphScope): string | undefined {
  const ports = groupPorts(group);
  let removed = 0;
  for (const [, graph] of graphsOf(deck)) {
    const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
    const look = (end: string, side: Side): { ours: boolean; port?: Port } => {
      const node = nodes.get(nodeOf(end));
      const port =
        node && portsOf(node, { deck, graph, catalog })?.[side].find(({ id }) => id === portOf(end));
      return { port, ours: !!node && !!shownList(deck, graph, node, side, group) };
    };
    const kept = graph.wires.filter((wire) => {
      const [from, to] = [look(wire[0], 'outputs'), look(wire[1], 'inputs')];
      if ((from.ours && !from.port) || (to.ours && !to.port)) return false;
      return !(from.ours || to.ours) || !from.port || !to.port || !mismatch(from.port, to.port);
    });
    removed += graph.wires.length - kept.length;
    if (kept.length < graph.wires.length) graph.wires = kept;
    for (const node of graph.nodes) {
      const list = shownList(deck, graph, node, 'inputs', group);
      for (const key of list ? Object.keys(node.values ?? {}) : []) {
        if (!list || ports[list].some(({ id, field }) => id === key && field)) continue;
        node.values = without(node.values, key);
        if (Object.keys(node.values).length === 0) delete node.values;
      }
    }
  }
  if (removed === 0) return undefined;
  return `${removed === 1 ? 'A wire' : `${removed} wires`} no longer had a port that fits, and went too. Undo brings ${removed === 1 ? 'it' : 'them'} back.`;
}

function findPort(
  graph: Graph,
  side: Side,
  id: string,
): [ports: GroupPort[], index: number, port: GroupPort] {
  const ports = graph[side] ?? [];
  const index = ports.findIndex((port) => port.id === id);
  const port = ports[index];
  if (!port) throw new Error(`The port "${id}" is no longer in the group.`);
  return [ports, index, port];
}

export function replacePort({ graph }: GraphScope, { side, port }: EditOf<'setPort'>): void {
  const [ports, index] = findPort(graph, side, port.id);
  const { usage, descriptor, default: initial, ...rest } = port;
  if (port.type === 'signal') return void (ports[index] = rest);
  const fitting = descriptor?.kind === 'range' ? port.type === 'number' : port.type === 'string';
  const converted =
    initial === undefined || (typeof initial === 'string' && initial.includes('{'))
      ? initial
      : convert(initial, port.type);
  ports[index] = {
    ...rest,
    ...(usage && { usage }),
    ...(descriptor && fitting && { descriptor }),
    ...(converted !== undefined && { default: converted }),
  };
}

export function movePort({ graph }: GraphScope, { side, id, to }: EditOf<'movePort'>): void {
  const [ports, index, port] = findPort(graph, side, id);
  graph[side] = ports.toSpliced(index, 1).toSpliced(Math.max(0, to), 0, port);
}

export function removePort({ graph }: GraphScope, { side, id }: EditOf<'removePort'>): void {
  const [ports, index] = findPort(graph, side, id);
  graph[side] = ports.toSpliced(index, 1);
}

function wiredPorts(graph: Graph, side: Side): Set<string> {
  const edges = new Set(
    graph.nodes
      .filter(({ type }) => type === (side === 'inputs' ? GROUP_INPUT : GROUP_OUTPUT))
      .map(({ id }) => id),
  );
  const ends = edges.size > 0 ? graph.wires.map((wire) => wire[side === 'inputs' ? 0 : 1]) : [];
  return new Set(ends.filter((end) => edges.has(nodeOf(end))).map(portOf));
}

/** The ports that had a wire inside the group before, and have none now. */
export function abandonedPorts(before: Graph, after: Graph): EditOf<'removePort'>[] {
  return (['inputs', 'outputs'] as const).flatMap((side) => {
    const [was, is] = [wiredPorts(before, side), wiredPorts(after, side)];
    return (after[side] ?? [])
      .filter(({ id }) => was.has(id) && !is.has(id))
      .map(({ id }) => ({ op: 'removePort' as const, side, id }));
  });
}
