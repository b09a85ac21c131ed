import { anyValue, boolean, text } from '#shared/declare/fields';
import { defineCondition } from '#shared/declare/node';
import { compileTemplate, pathReader } from '#shared/values/template';
import { fieldPath } from '../field-path';
import { remember } from '../remember';
import { compare, operator } from './operators';

// People write the field as `name`, `{name}` or `{{name}}`, and mean the same.
const reader = remember((field) => compileTemplate(field.trim()) ?? pathReader(fieldPath(field)));

export const filter = defineCondition({
  type: 'logic.filter',
  title: 'Filter',
  description: 'Tests a field of the payload, and sends the signal on to True or False.',
  category: 'Logic',
  icon: 'Funnel',
  keywords: ['if', 'condition', 'compare', 'branch'],
  inputs: {
    field: text({
      label: 'Field',
      required: true,
      literal: true,
      pick: 'fields',
      help: 'A name or a path, such as chatmessage or vars.count.',
    }),
    operator,
    value: anyValue({ label: 'Value' }),
    ignoreCase: boolean({ label: 'Ignore case', advanced: true }),
  },
  test: ({ field, operator, value, ignoreCase }, context) =>
    compare(reader(field)(context), operator, value, ignoreCase),
});
