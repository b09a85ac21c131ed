import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '#main/engine/compile';
import { extend, recompile } from '#main/engine/recompile';
import { registry } from '#main/host/built-in';
import { checkDeck } from '#shared/deck/check';
import { checkFields } from '#shared/deck/check-fields';
import { fragmentOf } from '#shared/deck/fragment';
import { addedIslands, editedIslands, renewProblems, retouchedIslands } from '#shared/deck/islands';
import { PayloadFields } from '#shared/deck/payload-fields';
import { deckOf } from '../support/decks';
import { liveDeck } from '../support/live-deck';
import { attempt, chooser, dice, randomDeck, randomEdit } from './random-decks';

const { catalog } = registry;

/** Three random decks side by side, with some nodes in a group. */
function archipelago(choose) {
  let deck = randomDeck(choose);
  for (const other of [randomDeck(choose), randomDeck(choose)]) {
    const fragment = fragmentOf(
      other,
      other,
      other.nodes.map(({ id }) => id),
    );
    deck = attempt(deck, undefined, { op: 'paste', fragment, at: [0, 0] });
  }
  const ids = choose.some(deck.nodes.slice(0, 4)).map(({ id }) => id);
  return attempt(deck, undefined, { op: 'group', ids }) ?? deck;
}

/** A program with each reference as an index, which is -1 for an object of another version. */
function outline({ nodes, edges, named, triggers, gates }) {
  const places = (list) => list.map((node) => nodes.indexOf(node));
  return {
    nodes: nodes.map((node) => ({
      ...{ index: node.index, path: node.path, listensTo: node.listensTo, automatic: node.automatic },
      inputs: node.inputs.map(({ id, constant }) => [id, constant]),
      edges: [...node.edges].map(([port, list]) => [port, list.map((edge) => edges.indexOf(edge))]),
      gatesAhead: places(node.gatesAhead),
    })),
    edges: edges.map(({ index, source, target, wires }) => [index, places([source, target]), wires]),
    lists: [...named, ...gates, ['', triggers]].map(([key, list]) => [key, places(list)]),
  };
}

const problemsIn = (deck, whole) => [
  ...checkDeck(deck, catalog),
  ...checkFields(new PayloadFields(deck, registry, [], whole)),
];
const sorted = (problems) => problems.map((each) => JSON.stringify(each)).sort();

test('checking only the islands of any edit finds the problems that the whole deck has', () => {
  let telling = 0;
  const property = fc.property(dice(600, 700), (numbers) => {
    const choose = chooser(numbers);
    const before = archipelago(choose);
    for (let tries = 0; tries < 10; tries++) {
      const { groupId, edits } = randomEdit(before, choose);
      const after = attempt(before, groupId, ...edits);
      const islands = after && after !== before && editedIslands(before, after);
      if (!islands) continue;
      telling++;
      const renewed = renewProblems(problemsIn(before), islands.ids, problemsIn(islands.after, after));
      expect(sorted(renewed)).toEqual(sorted(problemsIn(after)));
    }
  });
  fc.assert(property, { seed: 20_261_220, numRuns: 20 });
  expect(telling).toBeGreaterThan(20);
});

test('compiling only the islands of a new value gives what the whole deck would', () => {
  let telling = 0;
  const property = fc.property(dice(600, 700), (numbers) => {
    const choose = chooser(numbers);
    const before = archipelago(choose);
    const { id, values = { text: '' } } = choose.one(before.nodes);
    const value = choose.one(['{{misspelt}}', '{{nodes.none}}', '{{', '', 3, before.nodes.at(-1).id]);
    const after = attempt(before, undefined, {
      op: 'setValue',
      id,
      port: choose.one(Object.keys(values)),
      value,
    });
    const islands = after && retouchedIslands(before, after);
    if (!islands) return;

    const memories = new Map();
    const memoryAt = (path) => memories.get(path) ?? memories.set(path, { path }).get(path);
    const earlier = compile(before, registry, memoryAt);
    const outlined = outline(earlier);
    const program = recompile(earlier, islands, registry, memoryAt);
    expect(outline(earlier)).toEqual(outlined);
    if (!program) return;
    telling++;
    expect(outline(program)).toEqual(outline(compile(after, registry, memoryAt)));
  });
  fc.assert(property, { seed: 20_261_220, numRuns: 25 });
  expect(telling).toBeGreaterThan(10);
});

test('compiling only a node that was added gives what the whole deck would', () => {
  let telling = 0;
  const property = fc.property(dice(600, 700), (numbers) => {
    const choose = chooser(numbers);
    const before = archipelago(choose);
    const { type, group } = choose.one(before.nodes);
    const after = attempt(before, undefined, { op: 'add', type, group, at: [0, 0] });
    const islands = after && addedIslands(before, after);
    const memoryAt = (path) => ({ path });
    const program = islands && extend(compile(before, registry, memoryAt), islands, registry, memoryAt);
    if (!program) return;
    telling++;
    const sortedLists = ({ lists, ...rest }) => ({ ...rest, lists: sorted(lists) });
    expect(sortedLists(outline(program))).toEqual(sortedLists(outline(compile(after, registry, memoryAt))));
  });
  fc.assert(property, { seed: 20_261_220, numRuns: 25 });
  expect(telling).toBeGreaterThan(10);
});

test('values typed on one island run at once, are checked, and come back unsaved after a restart', async () => {
  const pairs = ['a', 'b', 'c'];
  const nodes = pairs.flatMap((id) => [
    [id, ['core.button']],
    [`say_${id}`, ['core.print', { text: id }]],
  ]);
  const deck = deckOf(
    Object.fromEntries(nodes),
    pairs.map((id) => `${id}.out > say_${id}.in`),
  );
  let host = await liveDeck({ deck });
  const type = (id, value) => host.edit({ op: 'setValue', id, port: 'text', value });
  async function said() {
    for (const id of pairs) await host.press(id);
    return host.lines('info').slice(-3);
  }
  await type('say_a', 'first');
  await type('say_b', 'second{{nodes.say_x.text}}');
  expect(await host.rpc.fields.problemsAround({ deckId: host.deckId, ids: ['say_b'] })).toMatchObject({
    checked: ['b', 'say_b'],
    problems: [{ path: 'say_b', message: expect.stringContaining('Did you mean {{nodes.say_a}}') }],
  });
  await type('say_b', 'second');
  await type('say_c', 'undone');
  await host.call('undo');
  expect(await said()).toEqual(['first', 'second', 'c']);
  const { created } = await host.edit({ op: 'add', type: 'core.toggle', at: [0, 0] });
  host = await host.restart();
  expect(await said()).toEqual(['first', 'second', 'c']);
  await host.press(created[0], true);
  expect(await host.result(created[0])).toBe('true');
});
