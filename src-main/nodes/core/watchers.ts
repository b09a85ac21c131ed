import { anyValue } from '#shared/declare/fields';
import { defineWatcher } from '#shared/declare/node';

const value = anyValue({ label: 'Value' });

export const display = defineWatcher({
  type: 'core.display',
  title: 'Display',
  description: 'Shows whatever is wired to it, and follows its changes with no signal.',
  category: 'Basics',
  icon: 'Monitor',
  keywords: ['show', 'watch', 'view', 'preview', 'debug'],
  preview: true,
  inputs: { value },
});

export const onChange = defineWatcher({
  type: 'core.onChange',
  title: 'On Change',
  description: 'Sends a signal whenever the value wired to it changes.',
  category: 'Basics',
  icon: 'Activity',
  keywords: ['watch', 'changed', 'observe'],
  inputs: { value },
  outputs: { value, previous: anyValue({ label: 'Previous' }) },
  sample: { value: 2, previous: 1 },
  exact: true,
  changed({ value }, { value: previous }) {
    const change = { value, previous };
    return { payload: change, outputs: change };
  },
});
