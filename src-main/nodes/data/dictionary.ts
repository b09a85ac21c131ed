import { anyValue, choice, dictionary, text, type Values } from '#shared/declare/fields';
import { defineValue } from '#shared/declare/node';
import { own, without, type Json } from '#shared/json';
import { assertKeepable } from '#shared/values/size';
import { only } from './fields';

const inputs = {
  operation: choice({
    label: 'Operation',
    default: 'get',
    options: {
      get: 'Get a value',
      set: 'Set a value',
      remove: 'Remove a key',
      has: 'Has a key',
      merge: 'Merge',
      keys: 'List the keys',
      values: 'List the values',
      entries: 'List keys and values',
    },
    help: '"List keys and values" gives items such as {"key": "a", "value": 1}, ready to sort.',
  }),
  dictionary: dictionary({ label: 'Dictionary' }),
  key: text({ label: 'Key', help: 'One name, dots and all.', ...only('get', 'set', 'remove', 'has') }),
  value: anyValue({ label: 'Value', ...only('set') }),
  fallback: anyValue({ label: 'If missing', ...only('get') }),
  other: dictionary({ label: 'With', help: 'Where both have a key, this one wins.', ...only('merge') }),
};

function operate({ operation, dictionary, key, value, fallback, other }: Values<typeof inputs>): Json {
  switch (operation) {
    case 'get':
      return own(dictionary, key) ?? fallback;
    case 'set':
      return { ...dictionary, [key]: value };
    case 'remove':
      return without(dictionary, key);
    case 'has':
      return Object.hasOwn(dictionary, key);
    case 'merge':
      return { ...dictionary, ...other };
    case 'keys':
      return Object.keys(dictionary);
    case 'values':
      return Object.values(dictionary);
    case 'entries':
      return Object.entries(dictionary).map(([key, value]) => ({ key, value }));
  }
}

export const editDictionary = defineValue({
  type: 'data.dictionary',
  title: 'Dictionary Operation',
  description: 'Looks up or lists what is in a dictionary, or gives a changed copy of it.',
  category: 'Data',
  icon: 'BookKey',
  keywords: ['object', 'map', 'lookup', 'key', 'merge', 'table'],
  inputs,
  outputs: { result: anyValue({ label: 'Result' }) },
  compute(values) {
    const result = operate(values);
    assertKeepable(result);
    return { result };
  },
});
