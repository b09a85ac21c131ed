import { portsOf, titleOf, type GraphScope, type Port, type Ports } from '../deck/ports';
import {
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupOf,
  isGroupEdge,
  type DeckNode,
  type Group,
  type Wire,
} from '../deck/schema';
import { setTriggerOrder, triggerOrderOf } from '../deck/trigger-order';
import { endOf, groupBy, nodeOf, portOf, sameWire } from '../deck/wires';
import { own, type Json } from '../json';
import { plain } from './plain';
import { placedAt, withFreshIds } from './renaming';
import type { EditOf } from './schema';
import { findNode } from './wiring';

/** Where an input's value comes from, seen through the group's edge. `typed` counts when no wire gives one. */
interface Origin {
  from?: string;
  typed?: Json;
}

/** A graph and one group instance in it, side by side, with the edge between them still in place. */
class Seam {
  readonly #nodes: Map<string, { node: DeckNode; ports: Ports | undefined }>;
  readonly #wiresFrom: Map<string, Wire[]>;
  readonly #wiresTo: Map<string, Wire[]>;
  readonly wires: Wire[];

  constructor(
    scope: GraphScope,
    private readonly instance: DeckNode,
    private readonly group: Group,
  ) {
    this.wires = [...scope.graph.wires, ...group.wires];
    this.#wiresFrom = groupBy(this.wires, ([from]) => from);
    this.#wiresTo = groupBy(this.wires, ([, to]) => to);
    this.#nodes = new Map(
      [scope.graph, group].flatMap((graph) =>
        graph.nodes.map((node) => [node.id, { node, ports: portsOf(node, { ...scope, graph }) }] as const),
      ),
    );
  }

  isEdge(end: string): boolean {
    const node = this.#nodes.get(nodeOf(end))?.node;
    return node === this.instance || (!!node && isGroupEdge(node) && this.group.nodes.includes(node));
  }

  port(end: string, side: keyof Ports): Port | undefined {
    return this.#nodes.get(nodeOf(end))?.ports?.[side].find(({ id }) => id === portOf(end));
  }

  #inner(type: string): DeckNode[] {
    return this.group.nodes.filter((node) => node.type === type);
  }

  /** The inputs that a signal on this wire reaches, in order. */
  signalTargets(wire: Wire, trail: Wire[] = []): string[] {
    const [, to] = wire;
    if (trail.includes(wire) || this.port(to, 'inputs')?.signal === false) return [];
    if (!this.isEdge(to)) return [to];
    const beyond = nodeOf(to) === this.instance.id ? this.#inner(GROUP_INPUT) : [this.instance];
    return beyond
      .flatMap(({ id }) => this.#wiresFrom.get(endOf(id, portOf(to))) ?? [])
      .flatMap((next) => this.signalTargets(next, [...trail, wire]));
  }

  origin(input: string, trail: string[] = []): Origin {
    const sources = trail.includes(input) ? [] : (this.#wiresTo.get(input) ?? []).map(([from]) => from);
    const from = sources.find((end) => this.port(end, 'outputs')?.field ?? !this.port(end, 'outputs'));
    if (from === undefined || !this.isEdge(from)) return { from };
    const port = portOf(from);
    const leaving = nodeOf(from) === this.instance.id;
    const origins = (leaving ? this.#inner(GROUP_OUTPUT) : [this.instance]).map((node): Origin => {
      const { from, typed = own(node.values, port) } = this.origin(endOf(node.id, port), [...trail, input]);
      return { from, typed };
    });
    const found = origins.find((each) => each.from !== undefined || each.typed !== undefined) ?? {};
    const { typed = leaving ? undefined : this.group.inputs?.find(({ id }) => id === port)?.default } = found;
    return { from: found.from, typed };
  }
}

/** The wires once the edge is gone, and the values that were typed into its ports, by the input that reads them. */
function dissolve(seam: Seam): { wires: Wire[]; typed: Map<string, Json> } {
  const wires = seam.wires.flatMap((wire): Wire[] => {
    if (seam.isEdge(wire[0])) return [];
    if (!seam.isEdge(wire[1])) return [wire];
    return seam.port(wire[0], 'outputs')?.signal === false
      ? []
      : seam.signalTargets(wire).map((to) => [wire[0], to]);
  });
  const signalWires = new Set(wires);
  const typed = new Map<string, Json>();
  for (const [source, to] of seam.wires) {
    const input = seam.port(to, 'inputs');
    if (
      !seam.isEdge(source) ||
      seam.isEdge(to) ||
      !seam.port(source, 'outputs')?.field ||
      (input && (!input.field || input.field.fixed))
    )
      continue;
    const origin = seam.origin(to);
    if (origin.typed !== undefined) typed.set(to, origin.typed);
    const { from } = origin;
    if (from !== undefined && !wires.some((wire) => sameWire(wire, [from, to]))) wires.push([from, to]);
  }
  // One wire between two ports that carry a signal and a value always carries both.
  const widened = wires.find((wire) => {
    const ports = [seam.port(wire[0], 'outputs'), seam.port(wire[1], 'inputs')];
    const carriesBoth = signalWires.has(wire) && seam.origin(wire[1]).from === wire[0];
    return ports.every((port) => port?.signal && port.field) && !carriesBoth;
  });
  if (widened)
    throw new Error(
      `Without the group, ${widened.join(' → ')} would carry both a signal and a value, where it now carries one.`,
    );
  return { wires, typed };
}

/** Puts a group's nodes in the place of one of its instances, and leaves what the deck does unchanged. */
export function ungroup(scope: GraphScope, { id }: EditOf<'ungroup'>): string[] {
  const before = { ...scope, deck: plain(scope.deck), graph: plain(scope.graph) };
  const instance = findNode(before, id);
  const definition = groupOf(before.deck, instance);
  if (!definition) throw new Error(`${titleOf(instance, before)} is not a group.`);
  if (instance.disabled) throw new Error('Enable the group first, or its nodes would start to run.');

  const group = withFreshIds(definition, new Set(before.graph.nodes.map((node) => node.id)), before.graph);
  const { wires, typed } = dissolve(new Seam(before, instance, group));
  const freed = placedAt(
    group.nodes.filter((node) => !isGroupEdge(node)),
    instance.at ?? [0, 0],
  );
  const typedByNode = groupBy(typed, ([end]) => nodeOf(end));
  scope.graph.nodes = before.graph.nodes
    .flatMap((node) => (node === instance ? freed : [node]))
    .map((node) => {
      const given = typedByNode.get(node.id)?.map(([end, value]) => [portOf(end), value] as const);
      return given ? { ...node, values: { ...node.values, ...Object.fromEntries(given) } } : node;
    });
  scope.graph.wires = wires;

  const innerOrder = triggerOrderOf(group, before);
  setTriggerOrder(
    scope.graph,
    triggerOrderOf(before.graph, before).map((each) => (each === id ? (innerOrder.shift() ?? id) : each)),
    scope,
  );
  return freed.map((node) => node.id);
}
