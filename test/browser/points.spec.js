import { expect, test } from './fixtures.js';

const deck = {
  nodes: [
    { id: 'on', type: 'api.message', at: [0, 0], values: { action: 'Earn' } },
    { id: 'each', type: 'logic.repeat', at: [260, 0], values: { times: 1_000 } },
    { id: 'add', type: 'points.add', at: [520, 0], values: { amount: '{{index}}', user: 'viewer{{index}}' } },
  ],
  wires: [
    ['on.out', 'each.in'],
    ['each.each', 'add.in'],
  ],
};

test("viewers' points are sorted, found, edited, reset and restored", async ({ page, editor, host }) => {
  await editor.launch({ deck });
  await page.getByRole('tab', { name: 'Points' }).click();
  await fetch(`${host.origin}/?action=Earn`);
  const grid = page.getByRole('grid', { name: 'Points' });
  const first = grid.getByRole('row').nth(1);
  await expect(grid).toHaveAttribute('aria-rowcount', '1001');
  await grid.getByRole('rowgroup').evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(grid.getByText('viewer1', { exact: true })).toBeVisible();
  await grid.getByRole('button', { name: 'Viewer', exact: true }).click();
  await expect(first).toContainText('viewer0');

  await page.getByLabel('Search viewers').fill('viewer432');
  await grid.getByText('432', { exact: true }).dblclick();
  await page.getByLabel('Points of viewer432').fill('5,000');
  await page.keyboard.press('Enter');
  await expect(first).toHaveText('1viewer432Any5,000');
  await page.getByRole('button', { name: 'Reset All' }).click();
  await expect(page.getByText('Nobody has points yet.')).toBeVisible();
  await page.getByRole('button', { name: 'Restore' }).click();
  await page.getByRole('button', { name: 'Give Points' }).click();
  await page.getByRole('dialog').getByLabel('Viewer').fill('@Viewer432');
  await page.keyboard.press('Enter');
  await expect(first).toContainText('5,100');
});
