import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.js';

test('code is written with completion, applied by leaving or saving, and its error shows on the node', async ({
  editor,
  page,
  host,
}) => {
  const file = await editor.launch({
    deck: {
      variables: { 'high score': 7 },
      nodes: [
        { id: 'chat', type: 'chat.message', at: [0, 0] },
        { id: 'on', type: 'api.message', at: [0, 260], values: { action: 'Go' } },
        { id: 'c', type: 'code.action', at: [320, 0] },
      ],
      wires: [
        ['chat.out', 'c.in'],
        ['on.out', 'c.in'],
      ],
    },
  });
  const { keyboard } = page;
  const code = async () => (await editor.node('c')).values?.code;
  const complete = async (typed, label) => {
    await keyboard.type(typed);
    const option = page.getByRole('option', { name: label });
    await option.click();
    await expect(option).toBeHidden();
  };

  await editor.click('c.code', 'row');
  await expect(editor.dialog.getByRole('textbox', { name: 'Code' })).toBeFocused();
  await complete('console.log(vars.hi', /^high score/);
  await complete(', message.chatn', /^chatname/);
  await keyboard.press('End');
  await keyboard.type(' +');
  await expect(editor.dialog.getByRole('status')).toContainText('Line 1: SyntaxError');
  await keyboard.type(' 1');
  await keyboard.press('Control+Enter');
  await expect(editor.dialog).toBeHidden();
  await expect.poll(code).toBe('console.log(vars["high score"], message.chatname) + 1');

  const inline = editor.inspector.getByRole('textbox', { name: 'Code' });
  await inline.click();
  await keyboard.press('Control+End');
  await keyboard.press('Alt+N');
  await keyboard.type(';\nthrow 1;');
  await keyboard.press('Control+S');
  await expect.poll(() => readFileSync(file, 'utf8')).toContain('throw 1;');
  await fetch(`${host.origin}/?action=Go&chatname=Ann`);
  await expect(editor.lines).toContainText(['7 Ann', 'Line 2: 1']);
  await expect.poll(() => editor.status('c')).toMatchObject({ error: 'Line 2: 1' });

  await keyboard.type(' // left');
  await keyboard.press('Tab');
  await expect(inline).not.toBeFocused();
  await expect.poll(code).toMatch(/\/\/ left$/);
  await editor.canvas.press('Control+Z');
  await expect(inline).not.toContainText('// left');
});
