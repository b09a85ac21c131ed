import { z } from 'zod';
import {
  deckSchema,
  endSchema,
  groupPortSchema,
  groupSchema,
  nodeSchema,
  pointSchema,
  wireSchema,
  type Deck,
  type Group,
} from '../deck/schema';
import { jsonObjectSchema, jsonSchema } from '../json';
import { deckTestSchema } from '../runs/scenario';

const op = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.object({ op: z.literal(name), ...shape });

/** Checks without copying, so that keys which this version does not know come along. */
const whole = <T>(schema: z.ZodType<T>, what: string) =>
  z.custom<T>((value) => schema.safeParse(value).success, `expected ${what}`);

const id = z.string();
const ids = z.array(id);
const side = z.enum(['inputs', 'outputs']);
/** A loose wire's end, to join to the first port of the new node that fits. */
const join = z.object({ end: endSchema, side });

export type Join = z.infer<typeof join>;

/** Every change that the editor can make to a deck. */
export const editSchema = z.discriminatedUnion('op', [
  op('add', {
    type: z.string(),
    at: pointSchema,
    ...nodeSchema.pick({ group: true, size: true }).shape,
    values: jsonObjectSchema.optional(),
    join: join.optional(),
  }),
  op('paste', { fragment: whole<Deck>(deckSchema, 'a deck'), at: pointSchema, join: join.optional() }),
  op('remove', { ids }),
  op('move', { to: z.array(z.tuple([id, pointSchema])) }),
  /** Leaving `value` out goes back to the default. */
  op('setValue', { id, port: z.string(), value: jsonSchema.optional() }),
  op('configure', {
    ids,
    set: nodeSchema
      .omit({ id: true, type: true, group: true, at: true, values: true, origin: true })
      .extend({ folded: ids.nullable().optional() }),
  }),

  op('connect', { wire: wireSchema }),
  op('disconnect', { wire: wireSchema }),
  /** Puts a node in the middle of a wire. */
  op('insert', { id, wire: wireSchema }),
  /** Gives a wire another place among those from its output. */
  op('reorder', { wire: wireSchema, to: z.int() }),

  op('group', { ids }),
  op('ungroup', { id }),
  op('makeUnique', { id }),
  op('updateGroup', {
    key: id,
    group: whole<Group>(groupSchema, 'a group'),
    groups: whole(deckSchema.shape.groups, 'groups').optional(),
  }),

  // These are about the graph that the edit is made in.
  op('rename', { name: z.string() }),
  op('describe', { set: groupSchema.pick({ description: true, source: true }) }),
  op('setPort', { side, port: groupPortSchema }),
  op('movePort', { side, id, to: z.int() }),
  op('removePort', { side, id }),

  /** An empty name takes the icon away. */
  op('setIcon', { icon: z.string() }),
  op('setForm', { set: deckSchema.shape.form.unwrap() }),
  op('setLibrary', { set: deckSchema.shape.library.unwrap() }),
  /** What is left out goes back to the default. */
  op('setLimits', deckSchema.pick({ runsAtOnce: true, lateMinutes: true }).shape),
  /** Leaving `test` out deletes it. */
  op('setTest', { index: z.int().min(0), test: deckTestSchema.optional() }),
  /** Leaving `value` out deletes the variable. */
  op('setVariable', { name: z.string(), value: jsonSchema.optional() }),
]);

export type Edit = z.infer<typeof editSchema>;
export type EditOf<Name extends Edit['op']> = Extract<Edit, { op: Name }>;
