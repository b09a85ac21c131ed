import type { JsonObject } from '../json';
import { describeFields, type FieldInfo } from './fields';
import type { NodeDefinition, TriggerSpec } from './node';

/** A node's declaration without its behaviour: all that the editor, the checks and the docs need. */
export interface NodeInfo {
  type: string;
  kind: NodeDefinition['kind'];
  title: string;
  description: string;
  category: string;
  icon: string;
  keywords: string[];
  preview?: boolean;
  service?: string;
  event?: string;
  sample?: JsonObject;
  control?: TriggerSpec['control'];
  inputs: Record<string, FieldInfo>;
  outputs: Record<string, FieldInfo>;
}

export type Catalog = ReadonlyMap<string, NodeInfo>;

export function describeNode(definition: NodeDefinition): NodeInfo {
  const { type, kind, title, description, category, icon, keywords = [], uses } = definition;
  const info: NodeInfo = {
    ...{ type, kind, title, description, category, icon, keywords },
    preview: definition.preview,
    service: uses?.id,
    inputs: describeFields(definition.inputs ?? {}),
    outputs: describeFields(definition.outputs ?? {}),
  };
  if (definition.kind !== 'trigger') return info;
  return { ...info, event: definition.event, sample: definition.sample, control: definition.control };
}

export function catalogOf(nodes: readonly NodeInfo[]): Catalog {
  return new Map(nodes.map((info) => [info.type, info]));
}
