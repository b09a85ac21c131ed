import { expect, test } from './fixtures.js';

const deck = {
  nodes: [
    { id: 'on', type: 'api.message', at: [0, 0], values: { action: 'Join' } },
    { id: 'each', type: 'logic.repeat', at: [260, 0], values: { times: 10_000 } },
    {
      id: 'points',
      type: 'variable.set',
      at: [520, 0],
      values: { name: 'points', value: '{{index}}', scope: 'user' },
    },
    {
      id: 'name',
      type: 'data.setField',
      at: [260, 240],
      values: { field: 'chatname', value: 'viewer{{index}}' },
    },
  ],
  wires: [
    ['on.out', 'each.in'],
    ['each.each', 'name.in'],
    ['name.out', 'points.in'],
  ],
};

test('one of 10,000 users is reached, edited, made temporary, deleted and restored', async ({
  page,
  editor,
  host,
}) => {
  await editor.launch({ deck });
  await page.getByRole('tab', { name: 'Variables' }).click();
  await page.getByRole('button', { name: 'Users', exact: true }).click();
  await fetch(`${host.origin}/?action=Join`);
  const grid = page.getByRole('treegrid');
  await expect(grid).toHaveAttribute('aria-rowcount', '10001');
  await grid.getByRole('rowgroup').evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(grid.getByText('viewer9999')).toBeVisible();

  await page.getByLabel('Search by name').fill('viewer4321');
  await page.getByRole('button', { name: 'Unfold viewer4321' }).click();
  await grid.getByText('4321', { exact: true }).dblclick();
  await grid.getByRole('textbox', { name: 'Value' }).fill('5');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'points is kept' }).click();
  await expect(page.getByRole('button', { name: 'points is temporary' })).toBeVisible();
  await page.getByRole('button', { name: 'Delete viewer4321' }).click();
  await expect(page.getByText('No name matches.')).toBeVisible();
  await page.getByRole('button', { name: 'Restore' }).click();
  await expect(grid.getByRole('row').last()).toHaveText('points5Number');
});
