import { expect, test } from './fixtures.js';

test('a hotkey is recorded by pressing it, and the editor does not act on it', async ({ page, editor }) => {
  await editor.launch({ deck: { nodes: [{ id: 'key', type: 'hotkey.press', at: [0, 0] }] } });
  await editor.canvas.focus();
  await page.keyboard.press('Control+A');
  const recorder = page.getByRole('button', { name: 'Keys', exact: true });
  await recorder.click();
  await page.keyboard.press('Control+Shift+Digit1');
  await expect(recorder).toHaveText('Ctrl+Shift+1');

  await recorder.click();
  await page.keyboard.press('Escape');
  await expect(recorder).toHaveText('Ctrl+Shift+1');

  for (const keys of ['Space', 'Ctrl+Z']) {
    await recorder.press('Enter');
    await page.keyboard.press(keys.replace('Ctrl+Z', 'Control+z'));
    await expect(recorder).toHaveText(keys);
  }
});
