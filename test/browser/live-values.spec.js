import { existsSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from './fixtures.js';

const resultOf = (editor, id) => async () => (await editor.status(id))?.result;

const controlDeck = (type) => ({
  nodes: [
    { id: 'control', type, at: [0, 0] },
    { id: 'show', type: 'core.display', at: [320, 0] },
    { id: 'watch', type: 'core.onChange', at: [320, 180] },
    { id: 'changed', type: 'core.print', at: [640, 180], values: { text: '{{previous}} to {{value}}' } },
  ],
  wires: [
    ['control.value', 'show.value'],
    ['control.value', 'watch.value'],
    ['watch.out', 'changed.in'],
  ],
});

test('a Clock wired to a Display ticks with no signal', async ({ editor }) => {
  await editor.launch({ deck: { nodes: [] } });
  const clock = await editor.add('Clock', 100, 150);
  const display = await editor.add('Display', 450, 150);
  await editor.wire(`${clock}.time`, `${display}.value`);
  const shown = resultOf(editor, display);
  await expect.poll(shown).toMatch(/^\d\d:\d\d:\d\d$/);
  const first = await shown();
  await expect.poll(shown).not.toBe(first);
});

test('a toggle flips with every click, however quick, and On Change follows it', async ({ editor }) => {
  await editor.launch({ deck: controlDeck('core.toggle') });
  await expect.poll(resultOf(editor, 'show')).toBe('false');
  await editor.click('control', 'control', { clickCount: 2 });
  await expect(editor.lines.last()).toHaveText('true to false');
  await editor.click('control', 'control');
  await expect.poll(resultOf(editor, 'show')).toBe('true');
});

test('a slider is dragged to its end, and stays there across a restart', async ({ editor, host }) => {
  await editor.launch({ deck: controlDeck('core.slider') });
  const middle = await editor.locate('control', 'control');
  await editor.drag(middle, { x: middle.x + 200, y: middle.y });
  await expect.poll(resultOf(editor, 'show')).toBe('100');
  await expect(editor.lines.last()).toContainText('to 100');
  await host.restart();
  await editor.page.reload();
  await editor.locate('show');
  await expect.poll(resultOf(editor, 'show')).toBe('100');
});

test('an image is browsed for, split, shown and saved', async ({ page, editor, folder }) => {
  const [source, saved] = [join(folder, 'orange.png'), join(folder, 'green.png')];
  const create = { width: 8, height: 6, channels: 3, background: { r: 250, g: 120, b: 10 } };
  await sharp({ create }).toFile(source);
  await editor.launch({
    deck: {
      nodes: [
        { id: 'open', type: 'image.open', at: [0, 0] },
        { id: 'split', type: 'image.splitChannels', at: [280, 0] },
        { id: 'show', type: 'core.display', at: [560, 0] },
        { id: 'go', type: 'core.button', at: [0, 300] },
        { id: 'save', type: 'image.save', at: [560, 240] },
      ],
      wires: [
        ['open.image', 'split.image'],
        ['split.green', 'show.value'],
        ['split.green', 'save.image'],
        ['go.out', 'save.in'],
      ],
    },
  });
  for (const [id, path] of Object.entries({ open: source, save: saved })) {
    await editor.click(`${id}.path`, 'row');
    await editor.dialog.getByRole('button', { name: 'Browse' }).click();
    await expect(page.getByRole('button', { name: 'Parent folder' })).toBeVisible();
    await editor.chooseFile(path);
    await expect.poll(async () => (await editor.node(id)).values?.path).toBe(path);
  }
  await expect.poll(resultOf(editor, 'show')).toMatchObject({ image: expect.stringMatching(/^data:image/) });

  await editor.click('go', 'control');
  await expect.poll(() => existsSync(saved)).toBe(true);
  const { data, info } = await sharp(saved).raw().toBuffer({ resolveWithObject: true });
  expect([info.width, info.height, data[0]]).toEqual([8, 6, 120]);
});

test('a press while the host is away is refused, and not made later', async ({ editor, host }) => {
  await editor.launch({ deck: controlDeck('core.toggle') });
  await host.stop();
  await expect(editor.alert).toContainText('cannot be reached');
  await editor.click('control', 'control');
  await expect(editor.alert.first()).toContainText('That press did nothing');
  await host.restart();
  await expect(editor.page.getByText('Trying again')).toBeHidden();
  await editor.click('control', 'control');
  await expect(editor.lines).toHaveText(['false to true']);
});
