import { expect, test } from 'vitest';
import { api, deckOf, run } from '../support/decks';

const on = ['api.message', { action: 'Go' }];

async function filter(values, payload) {
  const deck = deckOf({ on, f: ['logic.filter', values], y: ['core.print', { text: 'y' }] }, [
    'on.out > f.in',
    'f.true > y.in',
  ]);
  const { printed, failures } = await run(deck, [api('Go', payload)]);
  return failures[0] ?? printed.length === 1;
}

test.each([
  ['5', '=', 5, true],
  ['5.0', '!=', 5, false],
  ['', '=', 0, false],
  [true, '=', 'true', true],
  ['12345678901234567890', '=', '12345678901234567891', false],
  ['9', '<', '10', true],
  [undefined, '<', 10, false],
  ['word', '>', 10, false],
  [10, '<=', 10, true],
  ['b', '>=', 'a', true],
  ['Hello', 'contains', 'hell', false],
  [['ab'], 'contains', 'a', false],
  [[1, 2], 'notContains', '2', false],
  ['!brb now', 'startsWith', '!brb', true],
  ['a.png', 'endsWith', '.png', true],
  ['room 101', 'matches', '\\d{3}$', true],
  [`${'a'.repeat(60)}!`, 'matches', '^(a+)+$', false],
  [[], 'empty', '', true],
  [0, 'notEmpty', '', true],
  ['x', 'matches', '(', expect.stringContaining('The pattern "(" cannot be used')],
  ['x', '~', '', expect.stringContaining('Operator cannot be "~"')],
])('Filter: %j %s %j', async (x, operator, value, expected) => {
  expect(await filter({ field: 'x', operator, value }, x === undefined ? {} : { x })).toEqual(expected);
});

test.each(['chatname', '{{chatname}}', '{username}', 'first name'])(
  'Filter reads the field %s',
  async (field) => {
    expect(
      await filter({ field, value: 'ONE', ignoreCase: true }, { chatname: 'one', 'first name': 'one' }),
    ).toBe(true);
  },
);

test.each([
  ['volume', 'volume 4', ['4 [4] {}']],
  ['volume', 'volume', ['0 [] {}']],
  ['volume', 'volumes 4', []],
  ['', '{"a":1}', ['0 [{"a":1}] {"a":1}']],
])('WebSocket Command "%s" given %s', async (command, message, printed) => {
  const deck = deckOf(
    { on: ['api.websocket', { command }], p: ['core.print', { text: '{value} [{args}] {data}' }] },
    ['on.out > p.in'],
  );
  expect((await run(deck, [{ kind: 'api.websocket', payload: { message } }])).printed).toEqual(printed);
});

test('a lone placeholder keeps its type, also inside a constant', async () => {
  const deck = deckOf(
    { on, c: ['constant.dictionary', { value: { n: '{{n}}', said: '<{said}>' } }], p: ['core.print'] },
    ['on.out > p.in', 'c.value > p.text'],
  );
  expect((await run(deck, [api('Go', { n: 2, said: '"' })])).printed).toEqual(['{"n":2,"said":"<\\">"}']);
});

test.each([
  ['data.setField', { field: 'x', value: '{{payload}}' }, 'at most 100 levels deep'],
  ['data.setField', { field: 'x', value: '.{x}{x}' }, 'at most 16 MB'],
  ['variable.set', { name: 'x', value: ['{{vars.x}}'] }, 'at most 100 levels deep'],
  ['variable.set', { name: 'x', value: '.{{vars.x}}{{vars.x}}' }, 'at most 16 MB'],
])('%s refuses a value that a loop has grown: %j', async (type, values, message) => {
  const { failures } = await run(deckOf({ on, a: [type, values] }, ['on.out > a.in', 'a.out > a.in']), [
    api('Go'),
  ]);
  expect(failures).toEqual([expect.stringContaining(message)]);
});

test.each([
  [-1, 'at least 0'],
  [1e308, 'at most'],
])('Delay refuses %s seconds', async (seconds, message) => {
  const { failures } = await run(deckOf({ on, d: ['time.delay', { seconds }] }, ['on.out > d.in']), [
    api('Go'),
  ]);
  expect(failures).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['text/plain', '{said}', '"<a>\\'],
  ['text/html; charset=utf-8', '<p>{said}</p>', '<p>&#34;&#60;a&#62;\\</p>'],
  ['application/json', '{"a": "\\"{said}", "b": {said}}', '{"a": "\\"\\"<a>\\\\", "b": "\\"<a>\\\\"}'],
  ['application/problem+json', '[{n}, {list}, {missing}]', '[2, [1], ""]'],
])('Respond escapes inserted values for %s', async (contentType, body, expected) => {
  const deck = deckOf({ on, r: ['api.respond', { contentType, body }] }, ['on.out > r.in']);
  const { effects } = await run(deck, [api('Go', { said: '"<a>\\', n: 2, list: [1] })]);
  expect(effects[0].values.body).toBe(expected);
});

test('Respond sends a wired body as it is', async () => {
  const nodes = {
    on,
    c: ['constant.string', { value: '<p>' }],
    r: ['api.respond', { contentType: 'text/html' }],
  };
  const { effects } = await run(deckOf(nodes, ['on.out > r.in', 'c.value > r.body']), [api('Go')]);
  expect(effects[0].values.body).toBe('<p>');
});
