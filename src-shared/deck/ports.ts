import type { Catalog, NodeInfo } from '../declare/catalog';
import type { FieldInfo } from '../declare/fields';
import { emptyValue, fits, TYPE_LABELS, type DataType } from '../values/types';
import {
  GROUP,
  GROUP_INPUT,
  GROUP_OUTPUT,
  groupOf,
  isDecoration,
  FRAME,
  NOTE,
  type Descriptor,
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
      inputs: [...inputs, ...values(info.inputs, (info.kind === 'trigger' && !info.watches) || undefined)],
      outputs: [...outputs, ...values(info.outputs)],
    };
    declared.set(info, ports);
  }
  return ports;
}

function described(descriptor: Descriptor | undefined): Partial<FieldInfo> {
  switch (descriptor?.kind) {
    case 'multiline':
      return { multiline: true };
    case 'variable':
      return { pick: 'variables' };
    case 'field':
      return { pick: 'fields' };
    case 'choice':
      return { options: descriptor.options.map((value) => ({ value, label: value })) };
    case 'range':
      return { min: descriptor.min, max: descriptor.max, step: descriptor.step, slider: true };
    case undefined:
      return {};
  }
}

function groupPort({ id, type, label = id, usage, descriptor, default: initial }: GroupPort): Port {
  if (type === 'signal') return signal(id, label);
  const field = { type, label, default: initial ?? emptyValue(type), ...described(descriptor) };
  return { id, label, signal: usage === 'both', field };
}

/** The last socket of Group Input and Group Output. It fits anything, and a wire to it makes a new port. */
export const SPARE: Port = {
  id: '+',
  label: 'New port',
  signal: true,
  field: { type: 'any', label: 'New port', default: '' },
};

export function groupPorts(graph: Graph): Ports {
  return { inputs: graph.inputs?.map(groupPort) ?? [], outputs: graph.outputs?.map(groupPort) ?? [] };
}

/** Gives `undefined` for a node of unknown type, whose ports are known only from its wires. */
export function portsOf(node: DeckNode, { deck, graph, catalog }: GraphScope): Ports | undefined {
  if (node.type === GROUP_INPUT) return { inputs: [], outputs: groupPorts(graph).inputs };
  if (node.type === GROUP_OUTPUT) return { inputs: groupPorts(graph).outputs, outputs: [] };
  if (isDecoration(node)) return { inputs: [], outputs: [] };
  const group = groupOf(deck, node);
  if (group) return groupPorts(group);
  const info = catalog.get(node.type);
  return info && declaredPorts(info);
}

/** The nodes that give a deck its shape. The engine never sees them, so they have no declaration. */
export const STRUCTURAL = new Map<string, Pick<NodeInfo, 'title' | 'description' | 'category' | 'icon'>>([
  [
    GROUP_INPUT,
    {
      title: 'Group Input',
      description: 'What comes into this group. Wire its last socket to add a port.',
      category: 'Groups',
      icon: 'LogIn',
    },
  ],
  [
    GROUP_OUTPUT,
    {
      title: 'Group Output',
      description: 'What leaves this group. Wire its last socket to add a port.',
      category: 'Groups',
      icon: 'LogOut',
    },
  ],
  [
    FRAME,
    {
      title: 'Frame',
      description: 'Keeps the nodes on it together, and can fold them away.',
      category: 'Layout',
      icon: 'Frame',
    },
  ],
  [
    NOTE,
    {
      title: 'Note',
      description: 'Text for whoever reads the deck.',
      category: 'Layout',
      icon: 'StickyNote',
    },
  ],
]);

export function titleOf(node: DeckNode, { deck, catalog }: Omit<GraphScope, 'graph'>): string {
  if (node.name) return node.name;
  if (node.type === GROUP) return groupOf(deck, node)?.name ?? node.group ?? 'Group';
  return (catalog.get(node.type) ?? STRUCTURAL.get(node.type))?.title ?? node.type;
}

export const isOptionalOutput = (port: Port): boolean => !!(port.optional ?? port.field?.advanced);

export const takesWire = (input: Port): boolean => input.signal || !input.field?.fixed;

const noun = (type: DataType): string =>
  `${/^[ai]/.test(type) ? 'an' : 'a'} ${TYPE_LABELS[type].toLowerCase()}`;

/** Why a wire cannot join these ports, or `undefined` when it can. */
export function mismatch(from: Port, to: Port): string | undefined {
  if (from === SPARE && to === SPARE)
    return 'Wire one of the two to a node first, so that its port has a type.';
  const valueFits = !from.field || !to.field || fits(from.field.type, to.field.type);
  if (from.signal && to.signal && valueFits) return undefined;
  if (!from.field)
    return `"${from.label}" is a signal, but "${to.label}" takes a value. Wire it to a square port.`;
  if (!to.field)
    return `"${from.label}" is a value, but "${to.label}" takes a signal. Wire it to a round port.`;
  if (to.field.fixed) return `"${to.label}" takes no wire. Type its value in.`;
  if (valueFits) return undefined;
  return `"${from.label}" gives ${noun(from.field.type)}, but "${to.label}" takes ${noun(to.field.type)}.`;
}
