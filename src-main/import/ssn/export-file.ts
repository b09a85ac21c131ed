import { z } from 'zod';
import { isObject, jsonObjectSchema, type Json, type JsonObject } from '#shared/json';
import { formatCount } from '#shared/limits';

const MOST_FLOWS = 500;
const MOST_NODES = 500;
const MOST_WIRES = 2_000;
const MOST_IN_ALL = 5_000;

export interface FlowNode {
  id: string;
  /** `trigger`, `logic`, `state` or `action`. */
  role: string;
  type: string;
  label: string;
  config: JsonObject;
}

export interface Flow {
  name: string;
  description: string;
  active: boolean;
  nodes: FlowNode[];
  connections: { from: string; to: string }[];
}

const id = z.union([z.string(), z.number()], 'expected the id of a node').transform(String);
const words = z.string().nullish();

const nodeSchema = z
  .looseObject({ id, type: z.string(), label: words, config: jsonObjectSchema.nullish() })
  .transform(({ id, type, label, config, ...rest }): FlowNode => {
    const subtype = rest[`${type}Type`];
    return {
      id,
      role: type,
      type: typeof subtype === 'string' ? subtype : '',
      label: label ?? '',
      config: config ?? {},
    };
  });

const tooMany = (most: number, what: string): string =>
  `a flow can have at most ${formatCount(most)} ${what}`;

const flowSchema = z.object({
  name: words,
  description: words,
  active: z.boolean().nullish(),
  order: z.number().nullish(),
  nodes: z.array(nodeSchema).max(MOST_NODES, tooMany(MOST_NODES, 'nodes')),
  connections: z
    .array(z.object({ from: id, to: id }))
    .max(MOST_WIRES, tooMany(MOST_WIRES, 'connections'))
    .nullish(),
});

function readFlow(data: Json, index: number): Flow & { order: number } {
  const parsed = flowSchema.safeParse(data);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const place = issue?.path.length ? `, at ${z.core.toDotPath(issue.path)}` : '';
    throw new Error(`flow ${index + 1}${place}: ${issue?.message}.`);
  }
  const { name, description, active, order, nodes, connections } = parsed.data;
  const ids = new Set<string>();
  const twin = nodes.find((node) => ids.size === ids.add(node.id).size);
  if (twin) throw new Error(`flow ${index + 1} has two nodes with the id "${twin.id}".`);
  return {
    name: name?.trim() || `Flow ${index + 1}`,
    description: description ?? '',
    active: active ?? true,
    order: order ?? Number.MAX_SAFE_INTEGER,
    nodes,
    connections: connections ?? [],
  };
}

/** The flows of a single or a bulk export, in the order in which they run. */
export function readFlows(data: Json): Flow[] {
  const list = isObject(data) && Array.isArray(data.flows) ? data.flows : data;
  const flows = (Array.isArray(list) ? list : [list]).map(readFlow);
  if (flows.length === 0) throw new Error('it holds no flows.');
  if (flows.length > MOST_FLOWS || flows.flatMap(({ nodes }) => nodes).length > MOST_IN_ALL)
    throw new Error(
      `it has more than ${MOST_FLOWS} flows or ${formatCount(MOST_IN_ALL)} nodes. Export its flows one by one.`,
    );
  return flows.sort((a, b) => a.order - b.order);
}
