import { z } from 'zod';
import { excerpt } from '#shared/errors';
import { jsonSchema, tryParseJson } from '#shared/json';
import { LIMITS } from '#shared/limits';
import { VARIABLE_ROOTS } from '#shared/values/roots';
import type { Outcome } from './protocol';

const fetchSchema = z.object({
  url: z.string(),
  method: z.string(),
  headers: z.record(z.string(), z.string()),
  body: z.string().optional(),
});

// The code shares its realm with what writes this, and so can make it say anything.
const outputSchema = z.object({
  writes: z.array(z.object({ root: z.enum(VARIABLE_ROOTS), name: z.string(), value: jsonSchema.optional() })),
  begun: z.array(z.object({ id: z.number(), what: z.union([z.number().min(0), fetchSchema]) })),
  cancelled: z.array(z.number()),
  /** Present from when the code has returned. */
  returned: z.object({ value: jsonSchema.optional() }).optional(),
  thrown: z.string().optional(),
});

export type FetchRequest = z.infer<typeof fetchSchema>;
export type TurnOutput = z.infer<typeof outputSchema>;

const LIMIT_TEXTS = {
  time: `The code ran for more than ${LIMITS.codeMilliseconds / 1000} s. Look for a loop that never ends.`,
  memory: `The code needs more than ${LIMITS.codeMegabytes} MB of memory.`,
  depth: 'The code calls itself too deeply. Look for a function that never stops calling itself.',
};

export const onLine = ({ line }: Outcome, text: string): Error =>
  new Error(`${line ? `Line ${line}: ` : ''}${excerpt(text, 1_000)}`);

/** What a turn wants done. Throws when it was cut short, in which case none of that counts. */
export function outputOf(outcome: Outcome): TurnOutput {
  const { limit, crash, output } = outcome;
  if (limit) throw onLine(outcome, LIMIT_TEXTS[limit]);
  if (output === undefined) throw onLine(outcome, crash ?? 'The sandbox failed.');
  const parsed = outputSchema.safeParse(tryParseJson(output));
  if (!parsed.success) throw new Error('What the code gave is nested too deeply, or is not plain data.');
  return parsed.data;
}
