import { z } from 'zod';
import { endSchema, nodeSchema, pointSchema, wireSchema } from '../deck/schema';
import { jsonObjectSchema, jsonSchema } from '../json';

const op = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.object({ op: z.literal(name), ...shape });

const id = z.string();
const ids = z.array(id);

/** Every change that the editor can make to a deck. */
export const editSchema = z.discriminatedUnion('op', [
  op('add', {
    type: z.string(),
    at: pointSchema,
    values: jsonObjectSchema.optional(),
    /** A loose wire's end, to join to the first port of the new node that fits. */
    join: z.object({ end: endSchema, side: z.enum(['inputs', 'outputs']) }).optional(),
  }),
  op('remove', { ids }),
  op('move', { to: z.array(z.tuple([id, pointSchema])) }),
  /** Leaving `value` out goes back to the default. */
  op('setValue', { id, port: z.string(), value: jsonSchema.optional() }),
  op('configure', { ids, set: nodeSchema.pick({ name: true, outputs: true, wait: true, disabled: true }) }),
  op('connect', { wire: wireSchema }),
  op('disconnect', { wire: wireSchema }),
  op('rename', { name: z.string() }),
  /** Leaving `value` out deletes the variable. */
  op('setVariable', { name: z.string(), value: jsonSchema.optional() }),
]);

export type Edit = z.infer<typeof editSchema>;
export type EditOf<Name extends Edit['op']> = Extract<Edit, { op: Name }>;
