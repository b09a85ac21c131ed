import { text, type Field } from '#shared/declare/fields';
import type { SignalContext } from '#shared/declare/node';
import type { Json, JsonObject } from '#shared/json';
import { assertKeepable } from '#shared/values/size';
import { fieldPath } from './field-path';

/** The input that names where in the payload a node puts its result. */
export const asField = (name: string, help: string): Field<string> =>
  text({ label: 'As field', default: name, required: true, advanced: true, help });

export function putField(context: SignalContext, field: string, value: Json): void {
  const path = fieldPath(field);
  assertKeepable(value, path.length);
  context.setField(path, value);
}

/** What a node `adds` when it puts such a value there. */
export const sampleField = (field: string, sample: Json): JsonObject => ({ [field]: sample });
