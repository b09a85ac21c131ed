import type { Catalog, NodeInfo } from '../declare/catalog';
import type { FieldInfo } from '../declare/fields';
import { emptyValue, fits, TYPE_LABELS, type DataType } from '../values/types';
import {
  GROUP,
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupOf,
  type Deck,
  type DeckNode,
  type Graph,
  type GroupPort,
} from './schema';

export interface Port {
  id: string;
  label: string;
  /** Whether it carries signals. */
  signal: boolean;
  /** The value that it carries, if any. */
  field?: FieldInfo;
  /** An output that shows only on request, or when wired. */
  optional?: boolean;
}

export interface Ports {
  inputs: Port[];
  outputs: Port[];
}

/** A graph, with what is needed to tell its nodes' ports. */
export interface GraphScope {
  deck: Deck;
  graph: Graph;
  catalog: Catalog;
}

const signal = (id: string, label: string, optional?: true): Port => ({ id, label, signal: true, optional });

const IN = signal('in', 'In');
const OUT = signal('out', 'Out');

const SIGNALS: Record<NodeInfo['kind'], Ports> = {
  trigger: { inputs: [], outputs: [OUT] },
  action: { inputs: [IN], outputs: [OUT, signal('error', 'Error', true), signal('always', 'Always', true)] },
  condition: { inputs: [IN], outputs: [signal('true', 'True'), signal('false', 'False')] },
  value: { inputs: [], outputs: [] },
};

const declared = new WeakMap<NodeInfo, Ports>();

export function declaredPorts(info: NodeInfo): Ports {
  let ports = declared.get(info);
  if (!ports) {
    const values = (fields: Record<string, FieldInfo>, fixed?: true): Port[] =>
      Object.entries(fields).map(([id, field]) => ({
        id,
        label: field.label,
        signal: false,
        field: fixed ? { ...field, fixed } : field,
      }));
    const { inputs, outputs } = SIGNALS[info.kind];
    ports = {
      // Nothing has run yet when a trigger reads its inputs, so they take no wires.
      inputs: [...inputs, ...values(info.inputs, info.kind === 'trigger' || undefined)],
      outputs: [...outputs, ...values(info.outputs)],
    };
    declared.set(info, ports);
  }
  return ports;
}

function groupPort({ id, type, label = id, default: initial }: GroupPort): Port {
  if (type === 'signal') return signal(id, label);
  return { id, label, signal: false, field: { type, label, default: initial ?? emptyValue(type) } };
}

export function groupPorts(graph: Graph): Ports {
  return { inputs: graph.inputs?.map(groupPort) ?? [], outputs: graph.outputs?.map(groupPort) ?? [] };
}

/** Gives `undefined` for a node of unknown type, whose ports are known only from its wires. */
export function portsOf(node: DeckNode, { deck, graph, catalog }: GraphScope): Ports | undefined {
  if (node.type === GROUP_INPUT) return { inputs: [], outputs: groupPorts(graph).inputs };
  if (node.type === GROUP_OUTPUT) return { inputs: groupPorts(graph).outputs, outputs: [] };
  const group = groupOf(deck, node);
  if (group) return groupPorts(group);
  const info = catalog.get(node.type);
  return info && declaredPorts(info);
}

export function titleOf(node: DeckNode, { deck, catalog }: Omit<GraphScope, 'graph'>): string {
  if (node.name) return node.name;
  if (node.type === GROUP_INPUT) return 'Group Input';
  if (node.type === GROUP_OUTPUT) return 'Group Output';
  if (node.type === GROUP) return groupOf(deck, node)?.name ?? node.group ?? 'Group';
  return catalog.get(node.type)?.title ?? node.type;
}

export const isOptionalOutput = (port: Port): boolean => !!(port.optional ?? port.field?.advanced);

export const takesWire = (input: Port): boolean => input.signal || !input.field?.fixed;

const noun = (type: DataType): string =>
  `${/^[ai]/.test(type) ? 'an' : 'a'} ${TYPE_LABELS[type].toLowerCase()}`;

/** Why a wire cannot join these ports, or `undefined` when it can. */
export function mismatch(from: Port, to: Port): string | undefined {
  if (from.signal && to.signal) return undefined;
  if (!from.field)
    return `"${from.label}" is a signal, but "${to.label}" takes a value. Wire it to a square port.`;
  if (!to.field)
    return `"${from.label}" is a value, but "${to.label}" takes a signal. Wire it to a round port.`;
  if (to.field.fixed) return `"${to.label}" takes no wire. Type its value in.`;
  if (fits(from.field.type, to.field.type)) return undefined;
  return `"${from.label}" gives ${noun(from.field.type)}, but "${to.label}" takes ${noun(to.field.type)}.`;
}
