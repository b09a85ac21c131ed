import type { NodeDefinition } from '#shared/declare/node';
import type { Json } from '#shared/json';
import type { NodeMemory } from './memories';
import type { NodeContext } from './node-context';

/** A signal's way from an output to the node that it runs. */
export interface Edge {
  /** Its place in `Program.edges`. */
  index: number;
  target: CompiledNode;
  port: string;
  /** The drawn wires that it stands for. */
  wires: string[];
}

export interface CompiledInput {
  id: string;
  /** Neither a wire nor a template feeds it. */
  constant: boolean;
  /** The user left it alone, and it is one that few need. */
  incidental: boolean;
  read(context: NodeContext): Json;
}

export interface CompiledNode {
  index: number;
  id: string;
  path: string;
  type: string;
  title: string;
  /** Absent for a node of unknown type. */
  definition: NodeDefinition | undefined;
  disabled: boolean;
  waits: boolean;
  /** An action that runs by itself, because it may and no signal is wired to it. */
  automatic: boolean;
  /** Shared with the same node in other versions of the deck. */
  memory: NodeMemory;
  inputs: CompiledInput[];
  /** By output port. */
  edges: Map<string, Edge[]>;
}

/** One version of a deck, ready to run. It never changes, so a run can finish on the one that it began with. */
export interface Program {
  nodes: CompiledNode[];
  edges: Edge[];
  /** In the order in which they fire when they share an event. */
  triggers: CompiledNode[];
  /** For `{{nodes.name}}`: by name and by id. */
  named: Map<string, CompiledNode[]>;
}
