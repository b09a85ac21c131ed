import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';

test('a user opens a deck that needs a plugin, switches that on, and wires its nodes', async ({
  page,
  editor,
  host,
}) => {
  const example = new URL('../../examples/plugins/minecraft', import.meta.url);
  cpSync(example, join(host.data, 'plugins', 'minecraft'), { recursive: true });
  await editor.launch({
    deck: {
      nodes: [
        { id: 'joined', type: 'plugin.minecraft.joined', at: [0, 0] },
        { id: 'tell', type: 'plugin.minecraft.tell', at: [340, 0], values: { message: 'Welcome' } },
      ],
      wires: [['joined.out', 'tell.in']],
    },
  });
  const missing = page.getByText('needs the plugin "minecraft"').first();
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(missing).toBeVisible();

  await page.keyboard.press('Control+,');
  await editor.dialog.getByRole('tab', { name: 'Plugins' }).click();
  await expect(editor.dialog).toContainText('only if you trust its author');
  await editor.dialog.getByRole('switch', { name: 'minecraft' }).click();
  await expect(editor.dialog).toContainText('Nodes: Player Joined, Tell Player');
  await page.keyboard.press('Escape');
  await expect(missing).toBeHidden();
  expect((await editor.node('tell')).values).toEqual({ message: 'Welcome' });

  const command = await editor.add('Run Server Command', 120, 400);
  await editor.dragWire(`${command}.reply`, 'tell.player');
  await expect(page.getByText('"Reply" gives a string, but "Player" takes a Player.').first()).toBeVisible();
  await editor.wire('joined.player', 'tell.player');
  await editor.expectShown({ wires: ['joined.out > tell.in', 'joined.player > tell.player'] });
});
