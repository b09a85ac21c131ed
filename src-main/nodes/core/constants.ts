import { array, boolean, dictionary, number, text, type Field } from '#shared/declare/fields';
import { defineValue, type ValueDefinition } from '#shared/declare/node';
import { TYPE_LABELS } from '#shared/values/types';

function constant(field: Field, icon: string, description: string): ValueDefinition {
  return defineValue({
    type: `constant.${field.type}`,
    title: TYPE_LABELS[field.type],
    description,
    category: 'Constants',
    icon,
    keywords: ['constant', 'value'],
    inputs: { value: { ...field, fixed: true } },
    outputs: { value: field },
    compute: ({ value }) => ({ value }),
  });
}

const label = 'Value';

export const constants = [
  constant(
    text({ label, multiline: true }),
    'Type',
    'A text to use in several places. It can hold templates.',
  ),
  constant(number({ label }), 'Hash', 'A number to use in several places.'),
  constant(boolean({ label }), 'ToggleLeft', 'True or false, to use in several places.'),
  constant(array({ label }), 'Brackets', 'A list of values, written as JSON.'),
  constant(dictionary({ label }), 'Braces', 'Named values, written as JSON.'),
];
