import { describe, expect, test } from 'vitest';
import { api, deckOf, graph, run } from '../support/decks';

const on = ['api.message', { action: 'Go' }];
const say = (text, more) => ['core.print', { text }, more];
const set = (field, value) => ['data.setField', { field, value }];
const bad = (more) => ['time.delay', { seconds: '{{word}}' }, more];
const go = (nodes, wires, payload, more) => run(deckOf({ on, ...nodes }, wires, more), [api('Go', payload)]);

describe('signals', () => {
  test('go depth first, in the order of the wires', async () => {
    const nodes = { b: say('b'), a: say('a'), a2: say('a2'), a1: say('a1') };
    const { printed } = await go(nodes, ['on.out > a.in', 'on.out > b.in', 'a.out > a1.in', 'a.out > a2.in']);
    expect(printed).toEqual(['a', 'a1', 'a2', 'b']);
  });

  test('show a payload edit downstream, and never to a sibling', async () => {
    const { printed } = await go(
      { s: set('user.name', 'new'), down: say('{{user}}'), sibling: say('{{user}}') },
      ['on.out > s.in', 's.out > down.in', 'on.out > sibling.in'],
      { user: { name: 'old', id: 1 } },
    );
    expect(printed).toEqual(['{"name":"new","id":1}', '{"name":"old","id":1}']);
  });

  test('run a node once per arrival', async () => {
    const wires = ['on.out > a.in', 'on.out > b.in', 'a.out > p.in', 'b.out > p.in'];
    expect((await go({ a: set('x', 1), b: set('x', 2), p: say('{x}') }, wires)).printed).toEqual(['1', '2']);
  });

  test('of all matching triggers share one run', async () => {
    const nodes = { p: say('{{nodes.second.action}}'), second: on, q: say('second') };
    expect((await go(nodes, ['second.out > q.in', 'on.out > p.in'])).printed).toEqual(['Go', 'second']);
  });

  test('pass through a disabled action once', async () => {
    const nodes = { off: say('off', { disabled: true, wait: false }), p: say('after') };
    expect((await go(nodes, ['on.out > off.in', 'off.out > p.in'])).printed).toEqual(['after']);
  });

  test('end at a node of unknown type, and the rest runs', async () => {
    const wires = ['on.out > x.in', 'x.out > p.in', 'on.out > q.in'];
    expect(
      await go({ x: ['future.node', {}, { wait: false }], p: say('p'), q: say('q') }, wires),
    ).toMatchObject({
      printed: ['q'],
      failures: ['x: "future.node" is not a known node type.'],
    });
  });

  test.each([
    [5, 'yes 5'],
    [1, 'no 1'],
  ])('leave a condition by one side, with the payload (%s)', async (n, text) => {
    const nodes = {
      f: ['logic.filter', { field: 'n', operator: '>', value: 2 }],
      y: say('yes {n}'),
      no: say('no {n}'),
    };
    expect((await go(nodes, ['on.out > f.in', 'f.true > y.in', 'f.false > no.in'], { n })).printed).toEqual([
      text,
    ]);
  });
});

describe('values', () => {
  test('are pulled each time that their reader runs, in place of the typed value', async () => {
    const { printed } = await go(
      {
        get: ['variable.get', { name: 'v' }],
        s: ['variable.set', { name: 'v', value: 'new' }],
        p: say('typed'),
      },
      ['get.value > p.text', 'on.out > p.in', 'on.out > s.in', 's.out > p.in'],
      {},
      { variables: { v: 'old' } },
    );
    expect(printed).toEqual(['old', 'new']);
  });

  test('of a node that did not run in this run are empty', async () => {
    const deck = deckOf({ on, other: ['api.message', { action: 'Other' }], p: say('') }, [
      'on.out > p.in',
      'other.out > p.in',
      'other.action > p.text',
    ]);
    expect((await run(deck, [api('Other'), api('Go')])).printed).toEqual(['Other', '']);
  });

  test('that depend on themselves fail their reader', async () => {
    const nodes = { a: ['variable.get'], b: ['variable.get'], p: say('') };
    const wires = ['on.out > p.in', 'a.value > b.name', 'b.value > a.name', 'a.value > p.text'];
    expect((await go(nodes, wires)).failures).toEqual(['p: The value of Get Deck Var depends on itself.']);
  });
});

describe('errors', () => {
  const ends = { out: say('out'), error: say('error: {error}'), always: say('always') };
  const wires = ['on.out > d.in', 'd.always > always.in', 'd.error > error.in', 'd.out > out.in'];

  test('end their own branch and mark the node when unhandled', async () => {
    const nodes = { d: bad(), out: say('out'), p: say('sibling') };
    expect(
      await go(nodes, ['on.out > d.in', 'd.out > out.in', 'on.out > p.in'], { word: 'x' }),
    ).toMatchObject({
      printed: ['sibling'],
      failures: ['d: Seconds must be a number, but is "x".'],
    });
  });

  test('go to Error and then to Always', async () => {
    expect(await go({ d: bad(), ...ends }, wires, { word: 'x' })).toMatchObject({
      printed: ['error: Seconds must be a number, but is "x".', 'always'],
      failures: [],
    });
  });

  test('leave Error alone on success', async () => {
    expect((await go({ d: bad(), ...ends }, wires, { word: 0 })).printed).toEqual(['out', 'always']);
  });

  test('do not hold back Out when the action is not waited for, however early it fails', async () => {
    const { printed } = await go({ d: bad({ wait: false }), ...ends }, wires, { word: 'x' });
    expect(printed).toEqual(['out', expect.stringMatching(/^error/), 'always']);
  });
});

describe('parking', () => {
  const deck = (more) =>
    deckOf({ on, d: ['time.delay', { seconds: '{s}' }, more], late: say('late {s}'), now: say('now {s}') }, [
      'on.out > d.in',
      'd.out > late.in',
      'on.out > now.in',
    ]);

  test('holds its own branch only, until its time', async () => {
    const script = [api('Go', { s: 5 }), api('Go', { s: 2 }), { wait: 4.999 }];
    expect(await run(deck(), script)).toMatchObject({ printed: ['now 5', 'now 2', 'late 2'], parked: 1 });
    expect((await run(deck(), [...script, { wait: 0.001 }])).effects.at(-1)).toMatchObject({
      event: 0,
      values: { text: 'late 5' },
    });
  });

  test('that is not waited for sends Out at once, and only once', async () => {
    expect((await run(deck({ wait: false }), [api('Go', { s: 5 }), { wait: 9 }])).printed).toEqual([
      'late 5',
      'now 5',
    ]);
  });
});

describe('templates', () => {
  test.each([
    ['{{a.b[1].c}}', 'deep'],
    ['{{ vars["any name"] }}', '7'],
    ['{{nodes.list[0]}}', 'first'],
    ['{USERNAME} {Viewer}', 'viewer_1 {{vars["any name"]}} {username}'],
    ['[{{missing.x}}{nothing}]', '[]'],
    ['{"a": {"b": 1}}', '{"a": {"b": 1}}'],
    ['[{{constructor}}{{a.__proto__}}{toString}{{vars.constructor}}{{nodes.__proto__}}]', '[]'],
  ])('%s gives %s', async (text, expected) => {
    const { printed } = await go(
      { p: say(text), list: ['constant.array', { value: ['first'] }] },
      ['on.out > p.in'],
      { a: { b: [0, { c: 'deep' }] }, chatname: 'viewer_1', viewer: '{{vars["any name"]}} {username}' },
      { variables: { 'any name': 7 } },
    );
    expect(printed).toEqual([expected]);
  });

  test("keep a viewer's braces as text through fields, variables and wires", async () => {
    const { printed } = await go(
      {
        f: set('x', '{said}'),
        v: ['variable.set', { name: 'v', value: '{x}' }],
        c: ['constant.string', { value: '{{vars.v}}' }],
        p: say(''),
      },
      ['on.out > f.in', 'f.out > v.in', 'v.out > p.in', 'c.value > p.text'],
      { said: '{{vars.secret}}' },
      { variables: { secret: 'hidden' } },
    );
    expect(printed).toEqual(['{{vars.secret}}']);
  });

  test('take __proto__ as a name like any other', async () => {
    const { printed } = await go(
      {
        ['__proto__']: set('__proto__.polluted', 'field'),
        v: ['variable.set', { name: '__proto__', value: 'variable' }],
        p: say('{{__proto__.polluted}} {{vars.__proto__}} [{{polluted}}]'),
      },
      ['on.out > __proto__.in', '__proto__.out > v.in', 'v.out > p.in'],
    );
    expect(printed).toEqual(['field variable []']);
    expect({}.polluted).toBeUndefined();
  });
});

test('each instance of a group runs with its own inputs, and passes the signal on', async () => {
  const greet = {
    inputs: [
      { id: 'in', type: 'signal' },
      { id: 'who', type: 'string', default: 'nobody' },
    ],
    outputs: [{ id: 'out', type: 'signal' }],
    ...graph({ i: ['group.input'], p: ['core.print'], o: ['group.output'] }, [
      'i.in > p.in',
      'i.who > p.text',
      'p.out > o.out',
    ]),
  };
  const { effects } = await go(
    { g1: ['group', { who: '{{key1}}' }, { group: 'greet' }], g2: ['group', undefined, { group: 'greet' }] },
    ['on.out > g1.in', 'g1.out > g2.in'],
    { key1: 'value1' },
    { groups: { greet } },
  );
  expect(effects).toEqual([
    { event: 0, node: 'p', instance: 'g1', type: 'core.print', values: { text: 'value1' } },
    { event: 0, node: 'p', instance: 'g2', type: 'core.print', values: { text: 'nobody' } },
  ]);
});
