import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VirtualClock } from '#main/engine/clocks';
import { allOf } from '#main/engine/observers';
import { createRegistry } from '#main/engine/registry';
import { simulatedDeck } from '#main/engine/simulation';
import { describeRun } from '#main/engine/trace/describe';
import { Trace } from '#main/engine/trace/trace';
import { registry } from '#main/host/built-in';
import { api, deckOf } from '../support/decks';

const stepByStep = createRegistry(
  [...registry.definitions.values()].map((node) => ({ ...node, plain: undefined })),
);

const frozen = (value) =>
  value && typeof value === 'object' ? (Object.values(value).forEach(frozen), Object.freeze(value)) : value;

/** All that the history, the canvas and the outside world get to see of some events. */
async function watch(deck, payloads, nodes) {
  const seen = { wires: [], nodes: [], effects: [], runs: [], folded: 0, told: 0 };
  const note = (list, ...what) => list.push(JSON.stringify(what));
  const [clock, variables, traces] = [new VirtualClock(), new Map([['v', 1]]), []];
  const ignore = () => undefined;
  const { runner } = simulatedDeck(deck, nodes, (node, inputs) => note(seen.effects, node.id, inputs), {
    ...{ clock, variables },
    history: { trace: () => traces.at(-1), note: ignore, queued: ignore, cancelled: ignore },
    observer: {
      ...allOf(),
      signal: ({ wires }) => seen.wires.push(wires),
      succeeded: (node, outputs) => note(seen.nodes, node.id, outputs),
      failed: (node, message) => note(seen.nodes, node.id, message),
      assigned: ({ name }, value) => note(seen.effects, name, value),
    },
  });
  const events = payloads.map((payload) => api('Go', frozen(payload)));
  for (const event of events) {
    const trace = new Trace();
    const fold = trace.story.fold.bind(trace.story);
    trace.story.fold = (stretch) => ((seen.folded += stretch.steps), fold(stretch));
    const told = trace.story.told.bind(trace.story);
    trace.story.told = () => (seen.told++, told());
    traces.push(trace);
    runner.offer(event).start();
    await clock.advance(1_000);
  }
  // Told last, as the history does, when the variables have long moved on.
  for (const [index, event] of events.entries()) {
    const { steps, payloads: shared, ...rest } = describeRun(event, 0, traces[index].story);
    note(seen.runs, rest, ...steps.map((step) => ({ ...step, payload: shared[step.payload] })));
  }
  return { ...seen, variables: JSON.stringify([...variables]) };
}

async function expectAlike(deck, payloads) {
  const { folded, ...quick } = await watch(deck, payloads, registry);
  const { folded: none, ...slow } = await watch(deck, payloads, stepByStep);
  for (const part in slow) expect(String(quick[part]), part).toBe(String(slow[part]));
  expect(none).toBe(0);
  return folded;
}

const oneOf = fc.constantFrom;
const field = oneOf('a', 'b', 'c', 'a.x', 'list.n', 'list[9]', '__proto__', 'constructor', 'vars.v', '{{b}}');
const value = oneOf(
  ...['x', 2, '', '{{a}}', '{{a}}-{{c}}', '{B}', '{{payload}}', ['{{payload}}'], '{{constructor}}'],
  ...['{{vars.v}}', '{{nodes.on.json}}', '{{Flow.Trigger.a}}', '{{'],
);
const operator = oneOf('=', '!=', '!=', 'contains', 'notEmpty', '>', 'matches');
const typed = (type, values) => fc.tuple(fc.constant(type), fc.record(values));
const node = fc.oneof(
  { weight: 4, arbitrary: typed('data.setField', { field, value }) },
  { weight: 2, arbitrary: typed('logic.filter', { field, operator, value }) },
  typed('logic.compare', { a: value, operator, b: value }),
  typed('logic.userRole', {}),
  {
    weight: 2,
    arbitrary: typed('variable.set', {
      ...{ name: oneOf('v', 'w', 'w', ''), value },
      ...{ action: oneOf('set', 'set', 'add', 'delete'), scope: oneOf('deck', 'deck', 'global') },
    }),
  },
  typed('core.print', { text: oneOf('{{payload}}', '{{vars.w}}') }),
  typed('time.delay', { seconds: oneOf(0.1) }),
);
const step = fc.record({
  node,
  back: oneOf(1, 1, 1, 1, 1, 2, 3),
  taken: oneOf(true, true, false),
  disabled: fc.nat(15).map((number) => number === 7),
});

function deckFrom(steps) {
  const nodes = [['api.message', { action: 'Go' }], ...steps.map(({ node }) => node)];
  const idOf = (index) => (index === 0 ? 'on' : `n${index}`);
  const wires = steps.map(({ back, taken }, index) => {
    const from = Math.max(index + 1 - back, 0);
    const port = nodes[from][0].startsWith('logic.') ? String(taken) : 'out';
    return `${idOf(from)}.${port} > ${idOf(index + 1)}.in`;
  });
  const entries = nodes.map((each, index) => [
    idOf(index),
    [...each, { disabled: steps[index - 1]?.disabled }],
  ]);
  return deckOf(Object.fromEntries(entries), wires);
}

test('a row of plain nodes does, shows and records what it would step by step', async () => {
  const payloads = () => [
    { a: 'x', b: 'c', mod: true, list: [{ n: 1 }, { n: 3 }] },
    { a: { x: 2 }, b: '', c: 5 },
    { a: 'xx', b: 'a', c: 'x', mod: true },
  ];
  let folded = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 12 }), async (steps) => {
    folded += await expectAlike(deckFrom(steps), payloads());
  });
  await fc.assert(property, { seed: 20_261_220, numRuns: 300 });
  expect(folded).toBeGreaterThan(500);
});

test('a loop of plain nodes is cut off in the history, and stopped, at the same step', async () => {
  const deck = deckOf(
    {
      on: ['api.message', { action: 'Go' }],
      a: ['data.setField', { field: 'a', value: 1 }],
      b: ['data.setField', { field: 'b', value: '{{a}}' }],
      c: ['logic.filter', { field: 'b', operator: '=', value: 1 }],
    },
    ['on.out > a.in', 'a.out > b.in', 'b.out > c.in', 'c.true > a.in'],
  );
  expect(await expectAlike(deck, [{}])).toBeGreaterThan(900);
});

test('a payload that a variable holds is not changed by the fields that are set after', async () => {
  const deck = deckOf(
    {
      on: ['api.message', { action: 'Go' }],
      a: ['data.setField', { field: 'a', value: 1 }],
      keep: ['variable.set', { name: 'v', value: '{{payload}}' }],
      b: ['data.setField', { field: 'b', value: 2 }],
    },
    ['on.out > a.in', 'a.out > keep.in', 'keep.out > b.in'],
  );
  expect(await watch(deck, [{}], registry)).toMatchObject({ folded: 3, variables: '[["v",{"a":1}]]' });
});

test('errors that no longer fit in the history do not run its stretches again', async () => {
  const deck = deckOf(
    {
      on: ['api.message', { action: 'Go' }],
      each: ['logic.forEach', { items: '{{list}}' }],
      a: ['data.setField', { field: 'a', value: 1 }],
      bad: ['data.setField', { field: '' }],
    },
    ['on.out > each.in', 'each.each > a.in', 'a.out > bad.in'],
  );
  const { told, folded, nodes } = await watch(deck, [{ list: Array(700).fill(0) }], registry);
  expect(nodes.filter((line) => line.includes('Field is empty'))).toHaveLength(700);
  expect([told, folded > 0]).toEqual([1, true]);
});

test('a pattern is never folded, also where a template chooses the operator', async () => {
  const foldedWith = async (operator) => {
    const nodes = {
      on: ['api.message', { action: 'Go' }],
      test: ['logic.compare', { a: 'x', b: 'x', operator }],
    };
    return (await watch(deckOf(nodes, ['on.out > test.in']), [{ how: 'matches' }], registry)).folded;
  };
  expect(await Promise.all([undefined, '=', 'matches', '{{how}}'].map(foldedWith))).toEqual([1, 1, 0, 0]);
});
