import type { Catalog } from '../declare/catalog';
import { own, type Json } from '../json';
import { formatCount, LIMITS } from '../limits';
import { nearest } from './locate';
import { portsOf, type GraphScope, type Port, type Ports } from './ports';
import {
  GO_TO,
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupOf,
  isDecoration,
  isGroupEdge,
  type Deck,
  type DeckNode,
  type Graph,
  type Wire,
} from './schema';
import { inTriggerOrder } from './trigger-order';
import { endOf, groupBy, nodeOf, portOf, wireKey } from './wires';

/** A node in one particular instance of its group. */
export interface Placed {
  /** Its id, after those of the instances around it: `g1/g2/print`. */
  path: string;
  node: DeckNode;
  ports: Ports | undefined;
  instance: Instance;
  /** For a group node: what is inside it. */
  inner?: Instance;
}

export interface Instance {
  prefix: string;
  scope: GraphScope;
  owner?: Placed;
  nodes: Map<string, Placed>;
  wiresFrom: Map<string, Wire[]>;
  wiresTo: Map<string, Wire[]>;
}

export interface Target {
  placed: Placed;
  port: string;
  /** The drawn wires that lead there: more than one where it crosses a group's edge. */
  wires: string[];
}

export type Source = { placed: Placed; port: string } | { typed: Json };

const isBoundary = ({ node, inner }: Placed): boolean => inner !== undefined || isGroupEdge(node);

const find = (ports: Port[] | undefined, end: string): Port | undefined =>
  ports?.find(({ id }) => id === portOf(end));

const ofType = (instance: Instance, type: string): Placed[] =>
  [...instance.nodes.values()].filter(({ node }) => node.type === type);

export function assertWireCount(count: number): void {
  if (count > LIMITS.wires)
    throw new Error(`A deck can hold ${formatCount(LIMITS.wires)} wires with its groups expanded.`);
}

/**
 * A deck with its groups expanded. A group's edge is only wiring, so nothing that runs a deck needs to
 * know about groups, and grouping cannot change what a deck does.
 */
export class FlatDeck {
  /** The nodes that do work, in file order. */
  readonly nodes: Placed[] = [];
  /** Group nodes, their edges, frames and notes too. */
  readonly everyNode: Placed[] = [];
  readonly root: Instance;
  #enterable: Map<string | undefined, { placed: Placed }[]> | undefined;
  wiresFollowed = 0;

  constructor(deck: Deck, catalog: Catalog) {
    const expand = (graph: Graph, owner?: Placed): Instance => {
      const instance: Instance = {
        prefix: owner ? `${owner.path}/` : '',
        scope: { deck, graph, catalog },
        owner,
        nodes: new Map(),
        wiresFrom: groupBy(graph.wires, ([from]) => from),
        wiresTo: groupBy(graph.wires, ([, to]) => to),
      };
      for (const node of graph.nodes) {
        const placed: Placed = {
          path: instance.prefix + node.id,
          node,
          ports: portsOf(node, instance.scope),
          instance,
        };
        instance.nodes.set(node.id, placed);
        this.everyNode.push(placed);
        const group = groupOf(deck, node);
        if (group) placed.inner = expand(node.disabled ? { nodes: [], wires: [] } : group, placed);
        if (!isBoundary(placed) && !isDecoration(node)) this.nodes.push(placed);
      }
      return instance;
    };
    this.root = expand(deck);
  }

  /** In the order in which they fire when they share an event. */
  triggers(instance = this.root): Placed[] {
    const { graph, catalog } = instance.scope;
    const found = [...instance.nodes.values()].flatMap((holder) => {
      const held = holder.inner
        ? this.triggers(holder.inner)
        : catalog.get(holder.node.type)?.kind === 'trigger'
          ? [holder]
          : [];
      return held.map((trigger) => ({ id: holder.node.id, trigger }));
    });
    return inTriggerOrder(found, ({ id }) => id, graph.triggerOrder).map(({ trigger }) => trigger);
  }

  /** Where a signal goes from an output, in the order in which it gets there. */
  targets(from: Placed, port: string, trail: string[] = []): Target[] {
    const { instance } = from;
    if (from.node.type === GO_TO) return this.#jump(from);
    return (instance.wiresFrom.get(endOf(from.node.id, port)) ?? []).flatMap((wire): Target[] => {
      const key = wireKey(instance.prefix, wire);
      const placed = instance.nodes.get(nodeOf(wire[1]));
      if (!placed || trail.includes(key)) return [];
      if (placed.ports && !find(placed.ports.inputs, wire[1])?.signal) return [];
      assertWireCount(++this.wiresFollowed);
      const target = { placed, port: portOf(wire[1]), wires: [...trail, key] };
      if (!isBoundary(placed)) return [target];
      return this.#beyond(placed).flatMap((next) => this.targets(next, target.port, target.wires));
    });
  }

  /** Of several nodes with the name, or else the id, the one in the nearest group instance is meant. */
  #jump(from: Placed): Target[] {
    const key = own(from.node.values, 'target');
    this.#enterable ??= groupBy(
      this.everyNode
        .filter(({ ports }) => ports?.inputs.some(({ signal }) => signal))
        .flatMap((placed) => [placed.node.name, placed.node.id].map((name) => ({ name, placed }))),
      ({ name }) => name,
    );
    const candidates =
      typeof key === 'string' ? (this.#enterable.get(key) ?? []).map(({ placed }) => placed) : [];
    const named = candidates.filter(({ node }) => node.name === key);
    const placed = nearest(from.path, named.length > 0 ? named : candidates);
    const port = placed?.ports?.inputs.find(({ signal }) => signal)?.id;
    if (!placed || port === undefined) return [];
    if (!isBoundary(placed)) return [{ placed, port, wires: [] }];
    return this.#beyond(placed).flatMap((next) => this.targets(next, port));
  }

  /** The nodes on the other side of a group's edge. */
  #beyond({ inner, instance }: Placed): Placed[] {
    if (inner) return ofType(inner, GROUP_INPUT);
    return instance.owner ? [instance.owner] : [];
  }

  /** The ids of the outputs that a signal can leave a node by. */
  signalOutputs({ node, ports }: Placed): string[] | undefined {
    return node.type === GO_TO ? ['out'] : ports?.outputs.filter(({ signal }) => signal).map(({ id }) => id);
  }

  /** Where an input gets its value: by wire if it can, else from what is typed into it. */
  source(reader: Placed, port: string, trail: string[] = []): Source | undefined {
    const key = endOf(reader.path, port);
    const typed = own(reader.node.values, port);
    const wired = trail.includes(key) ? undefined : this.#wiredSource(reader, port, [...trail, key]);
    return wired ?? (typed === undefined ? undefined : { typed });
  }

  #wiredSource({ instance, node, ports }: Placed, port: string, trail: string[]): Source | undefined {
    if (ports?.inputs.find(({ id }) => id === port)?.field?.fixed) return undefined;
    for (const [from] of instance.wiresTo.get(endOf(node.id, port)) ?? []) {
      const placed = instance.nodes.get(nodeOf(from));
      if (!placed || placed.node.disabled || (placed.ports && !find(placed.ports.outputs, from)?.field))
        continue;
      const output = portOf(from);
      if (!isBoundary(placed)) return { placed, port: output };
      if (placed.inner) {
        const sources = ofType(placed.inner, GROUP_OUTPUT).map((exit) => this.source(exit, output, trail));
        return sources.find((source) => source !== undefined);
      }
      const initial = instance.scope.graph.inputs?.find(({ id }) => id === output)?.default;
      const given = instance.owner && this.source(instance.owner, output, trail);
      return given ?? (initial === undefined ? undefined : { typed: initial });
    }
    return undefined;
  }
}
