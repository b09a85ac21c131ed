import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.js';

const url = 'https://discord.com/api/webhooks/123456789012345678/abcdefghijklmnopqrstuvwxyz';
const deck = { nodes: [{ id: 'post', type: 'http.request', name: 'Post', at: [0, 0], values: { url } }] };

test('a deck is shared without its webhook, comes back by paste and by drop, and is undone', async ({
  page,
  editor,
}) => {
  const choose = async (name) => {
    await page.getByRole('menuitem', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name }).click();
  };
  const tabs = page.locator('.tab-name');
  async function expectImported() {
    await expect(editor.dialog).toContainText('Let Test run?');
    await expect(tabs).toHaveCount(2);
  }

  await editor.launch({ deck });
  await choose('Share Deck…');
  await expect(editor.dialog).toContainText('seems to hold a webhook address');
  await editor.dialog.getByRole('button', { name: 'Show' }).click();
  await editor.expectShown({ selection: ['post'] });

  await choose('Share Deck…');
  await expect(page.getByLabel('Share string')).toHaveValue(/^WIREDECK1/);
  const text = await page.getByLabel('Share string').inputValue();
  const saved = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save as File' }).click();
  const file = readFileSync(await (await saved).path(), 'utf8');

  await editor.canvas.evaluate((canvas, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    canvas.focus();
    canvas.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
  await expectImported();
  await editor.alert.getByRole('button', { name: 'Undo' }).click();
  await expect(editor.dialog).toBeHidden();
  await expect(tabs).toHaveCount(1);

  await editor.canvas.evaluate((canvas, file) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([file], 'test.deckshare'));
    canvas.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, file);
  await expectImported();
  await editor.dialog.getByRole('button', { name: 'Close', exact: true }).click();
  await expect.poll(async () => (await editor.node('post'))?.values).toEqual({ url: '' });
  await choose('Undo Import');
  await expect(tabs).toHaveCount(1);

  await choose(/^Import…/);
  await page.getByLabel('Share string').fill(text.slice(0, -10));
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(editor.dialog).toContainText('cut off');
});
