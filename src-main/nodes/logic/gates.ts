import { defineGate } from '#shared/declare/node';

const common = { category: 'Logic', keywords: ['gate', 'boolean'], ports: [...'abcdefghijklmnop'] };

export const and = defineGate({
  ...common,
  type: 'logic.and',
  title: 'AND',
  description: 'Decides once per event: True when a signal reached every wired input.',
  icon: 'Ampersand',
  decide: (inputs) => inputs.length > 0 && inputs.every(Boolean),
});

export const or = defineGate({
  ...common,
  type: 'logic.or',
  title: 'OR',
  description: 'Decides once per event: True when a signal reached any input.',
  icon: 'Merge',
  decide: (inputs) => inputs.some(Boolean),
});

export const not = defineGate({
  ...common,
  type: 'logic.not',
  title: 'NOT',
  description: 'Decides once per event: True when no signal reached its input.',
  icon: 'Ban',
  ports: ['in'],
  decide: (inputs) => !inputs.some(Boolean),
});
