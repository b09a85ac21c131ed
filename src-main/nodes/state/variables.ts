import { anyValue, text } from '#shared/declare/fields';
import { defineAction, defineValue } from '#shared/declare/node';
import { assertKeepable } from '#shared/values/size';

const name = text({ label: 'Name', required: true, pick: 'variables' });

export const getVariable = defineValue({
  type: 'variable.get',
  title: 'Get Deck Var',
  description: "Gives a variable's current value.",
  category: 'Variables',
  icon: 'Variable',
  keywords: ['variable', 'read'],
  inputs: { name },
  outputs: { value: anyValue({ label: 'Value' }) },
  compute: ({ name }, { variables }) => ({ value: variables.get(name) ?? '' }),
});

export const setVariable = defineAction({
  type: 'variable.set',
  title: 'Set Deck Var',
  description: 'Stores a value under a name. It is kept across restarts.',
  category: 'Variables',
  icon: 'Save',
  keywords: ['variable', 'write', 'remember'],
  inputs: { name, value: anyValue({ label: 'Value' }) },
  run({ name, value }, { variables }) {
    assertKeepable(value);
    variables.set(name, value);
  },
});
