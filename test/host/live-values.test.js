import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deckOf, graph, run } from '../support/decks';
import { liveDeck } from '../support/live-deck';

const deck = deckOf(
  {
    slider: ['core.slider', { min: 10, max: 20 }],
    toggle: ['core.toggle'],
    show: ['core.display'],
    change: ['core.onChange'],
    p: ['core.print', { text: '{{previous}}>{{value}}' }],
  },
  ['slider.value > show.value', 'slider.value > change.value', 'change.out > p.in'],
);

test('controls show their position from the start, after an edit, while stopped and after a restart', async () => {
  const host = await liveDeck({ deck });
  expect([await host.result('slider'), await host.result('toggle')]).toEqual(['10', 'false']);
  await host.press('slider', 99);
  await host.press('toggle', true);
  expect(await host.result('show')).toBe('20');
  await host.call('setRunning', { running: false });
  await host.edit({ op: 'setValue', id: 'slider', port: 'max', value: 15 });
  expect([await host.result('slider'), await host.result('show')]).toEqual(['15', '20']);
  const again = await host.restart();
  expect([await again.result('slider'), await again.result('toggle')]).toEqual(['15', 'true']);
});

test('a value that is no number is refused, and the slider stays where it was', async () => {
  const host = await liveDeck({ deck });
  await host.press('slider', 12);
  await host.press('slider', 'loud');
  expect(await host.status('slider')).toMatchObject({
    result: '12',
    error: expect.stringContaining('number'),
  });
});

test('a slider lands on its steps, and a toggle that is given no value flips', async () => {
  const controls = deckOf(
    {
      s: ['core.slider', { min: -1, max: 1, step: 0.1 }],
      t: ['core.toggle'],
      p: ['core.print', { text: '{{value}}' }],
    },
    ['s.out > p.in', 't.out > p.in'],
  );
  const slide = (value) => ({ kind: 'core.slider', name: 's', payload: { value } });
  const flip = { kind: 'core.toggle', name: 't', payload: {} };
  const { printed } = await run(controls, [slide(0.32), slide(0.01), slide(-7), flip, flip]);
  expect(printed).toEqual(['0.3', '0', '-1', 'true', 'false']);
});

test('state follows a node into a group, out of it and back, and On Change stays silent', async () => {
  const host = await liveDeck({ deck });
  await host.press('slider', 12);
  const { created } = await host.edit({ op: 'group', ids: ['slider', 'show', 'change'] });
  const inside = `${created[0]}/slider`;
  expect([await host.result(inside), await host.result(`${created[0]}/show`)]).toEqual(['12', '12']);
  await host.press(inside, 13);
  await host.edit({ op: 'ungroup', id: created[0] });
  expect(await host.result('slider')).toBe('13');
  await host.call('undo');
  expect(await host.result(inside)).toBe('13');
  expect(host.printed()).toEqual(['10>12', '12>13']);
  expect(await (await host.restart()).result(inside)).toBe('13');
});

const twins = deckOf({ a: ['group', null, { group: 'g' }], b: ['group', null, { group: 'g' }] }, [], {
  groups: { g: graph({ slider: ['core.slider'] }) },
});

test('state follows a node that ungrouping has to rename', async () => {
  const host = await liveDeck({ deck: twins });
  await host.press('a/slider', 1);
  await host.press('b/slider', 2);
  await host.edit({ op: 'ungroup', id: 'a' });
  await host.edit({ op: 'ungroup', id: 'b' });
  expect([await host.result('slider'), await host.result('slider2')]).toEqual(['1', '2']);
  await host.call('undo');
  expect(await host.result('b/slider')).toBe('2');
});

test('a group keeps its state while it is disabled', async () => {
  const host = await liveDeck({ deck: twins });
  await host.press('a/slider', 7);
  for (const disabled of [true, false]) await host.edit({ op: 'configure', ids: ['a'], set: { disabled } });
  expect(await host.result('a/slider')).toBe('7');
});

test("a new node with a deleted one's id starts fresh, and undo brings the old state back", async () => {
  const host = await liveDeck({ deck });
  await host.press('toggle', true);
  await host.edit({ op: 'remove', ids: ['toggle'] });
  expect((await host.edit({ op: 'add', type: 'core.toggle', at: [0, 0] })).created).toEqual(['toggle']);
  expect(await host.result('toggle')).toBe('false');
  await host.call('undo');
  await host.call('undo');
  expect(await host.result('toggle')).toBe('true');
  await host.call('redo');
  await host.call('redo');
  expect(await (await host.restart()).result('toggle')).toBe('false');
});

test('closing without saving loses the state of no node that was deleted or grouped', async () => {
  const host = await liveDeck({ deck });
  await host.press('toggle', true);
  await host.press('slider', 12);
  await host.edit({ op: 'remove', ids: ['toggle'] }, { op: 'group', ids: ['slider'] });
  await host.call('close');
  await host.rpc.decks.open({ path: join(host.dataFolder, 'test.deck') });
  const again = await host.restart();
  expect([await again.result('toggle'), await again.result('slider')]).toEqual(['true', '12']);
});

test('Save As copies the state', async () => {
  const host = await liveDeck({ deck });
  await host.press('slider', 12);
  await host.call('save', { path: join(host.dataFolder, 'copy.deck') });
  expect(await (await host.restart()).result('slider')).toBe('12');
});

test('Display follows edits, and On Change fires only when the edit sets a variable', async () => {
  const host = await liveDeck({
    deck: deckOf(
      {
        text: ['constant.string', { value: 'a{{vars.v}}' }],
        ...{ show: ['core.display'], change: ['core.onChange'], p: ['core.print', { text: '{{value}}' }] },
      },
      ['text.value > show.value', 'text.value > change.value', 'change.out > p.in'],
    ),
  });
  await host.edit({ op: 'setValue', id: 'text', port: 'value', value: 'b{{vars.v}}' });
  expect([await host.result('show'), host.printed()]).toEqual(['b', []]);
  await host.edit({ op: 'setVariable', name: 'v', value: 1 });
  expect([await host.result('show'), host.printed()]).toEqual(['b1', ['b1']]);
});
