import { expect, test } from './fixtures.js';

const deck = {
  nodes: [
    { id: 's', type: 'core.start', at: [0, 0] },
    { id: 'p', type: 'core.print', at: [300, 0], values: { text: 'old' } },
    { id: 'q', type: 'core.print', at: [300, 160], values: { text: 'after' } },
  ],
  wires: [
    ['s.out', 'p.in'],
    ['p.out', 'q.in'],
  ],
};

test('a draft is stepped through, published, and an earlier version restored', async ({ editor, page }) => {
  await editor.launch({ deck });
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const state = page.locator('.run-state');
  const panel = page.getByRole('region', { name: 'Test run' });
  await button('Use Draft and Publish').click();
  await expect(state).toHaveText('Version 1 · live');
  await editor.type('p.text', 'new');
  await expect(state).toHaveText('Draft · version 1 runs');

  await editor.click('p');
  await page.keyboard.press('F9');
  await button('Start Test…').click();
  await button('Send for Real').click();
  await expect(panel).toContainText('Text "new"');
  await button('Step', panel).click();
  await expect(panel).toContainText('Text "after"');
  await button('Continue', panel).click();
  await expect(panel).toContainText('The test has ended');
  await button('Close', panel).click();

  await button('Publish').click();
  await page.getByLabel('Note').fill('Says new');
  await page.keyboard.press('Enter');
  await expect(state).toHaveText('Version 2 · live');
  await button('Versions…').click();
  await expect(editor.dialog).toContainText('Says new');
  await button('Restore version 1').click();
  await expect(state).toHaveText('Draft · version 2 runs');
  await expect.poll(async () => (await editor.node('p')).values.text).toBe('old');
  await button('Discard Draft').click();
  await expect(state).toHaveText('Version 2 · live');
});
