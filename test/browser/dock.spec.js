import { expect, test } from './fixtures.js';

const deck = {
  variables: { count: 1 },
  nodes: [
    { id: 'on', type: 'api.message', at: [0, 0], values: { action: 'Go' } },
    { id: 'say', type: 'core.print', at: [300, 0], values: { text: '{{text}}' } },
    { id: 'warn', type: 'core.print', at: [600, 0], values: { text: 'careful', level: 'warning' } },
    { id: 'keep', type: 'variable.set', at: [3000, 2000], values: { name: 'last text', value: '{{text}}' } },
  ],
  wires: [
    ['on.out', 'say.in'],
    ['say.out', 'warn.in'],
    ['warn.out', 'keep.in'],
  ],
};

const send = (host, text) => fetch(`${host.origin}/?action=Go&text=${encodeURIComponent(text)}`);

test('the console filters by level and text, jumps to the node, and clears', async ({
  page,
  editor,
  host,
}) => {
  await editor.launch({ deck });
  await send(host, '<img src=x onerror=alert(1)>');
  await send(host, 'plain');
  const { lines } = editor;
  await expect(lines).toHaveText(['<img src=x onerror=alert(1)>', 'careful', 'plain', 'careful']);
  await page.getByRole('button', { name: /Warnings/ }).click();
  await page.getByLabel('Search the console').fill('PLAIN');
  await expect(lines).toHaveText(['plain']);
  await lines.click();
  await editor.expectShown({ selection: ['say'] });
  await expect.poll(async () => (await editor.camera()).zoom).toBe(1);
  await page.getByRole('button', { name: 'Clear the console' }).click();
  await expect(editor.console).toContainText('What Print nodes write appears here');
});

test('the dock is resized by dragging its edge', async ({ page, editor }) => {
  await editor.launch({ deck });
  const dock = page.getByRole('region', { name: 'Dock' });
  const { y, height } = await dock.boundingBox();
  await editor.drag({ x: 500, y: y - 1 }, { x: 500, y: y - 121 });
  await expect.poll(async () => (await dock.boundingBox()).height).toBeCloseTo(height + 120, -1);
});

test('variables are made, renamed, converted, nested and deleted, follow runs, and survive a restart', async ({
  page,
  editor,
  host,
}) => {
  await editor.launch({ deck });
  await page.getByRole('tab', { name: 'Variables' }).click();
  const rows = () =>
    page
      .locator('[role=rowgroup] [role=row]')
      .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent).join('|')));
  const cell = (name, column) =>
    page
      .getByRole('row')
      .filter({ has: page.getByRole('button', { name: `Delete ${name}`, exact: true }) })
      .getByRole('gridcell')
      .nth(column);
  const enter = async (label, text) => {
    await page.getByRole('treegrid').getByRole('textbox', { name: label }).fill(text);
    await page.keyboard.press('Enter');
  };
  const retype = async (name, type) => {
    await cell(name, 2).dblclick();
    await page.getByRole('option', { name: type }).click();
    await expect(cell(name, 2)).toHaveText(type);
  };
  const add = page.getByRole('button', { name: 'New', exact: true });

  await add.click();
  await enter('Name', '1 half');
  await cell('1 half', 1).dblclick();
  await enter('Value', '0.50');
  await expect.poll(rows).toEqual(['1 half|0.50|String', 'count|1|Number']);
  await retype('1 half', 'Number');
  await expect.poll(rows).toEqual(['1 half|0.5|Number', 'count|1|Number']);

  await cell('1 half', 0).dblclick();
  await enter('Name', 'count');
  await expect(editor.alert).toHaveText('The name "count" is taken.');

  await retype('count', 'Array');
  await add.click();
  await enter('Value', 'apple');
  await retype('0', 'Dictionary');
  await add.click();
  await enter('Name', '__proto__');
  await expect
    .poll(rows)
    .toEqual(['1 half|0.5|Number', 'count|1 item|Array', '0|1 item|Dictionary', '__proto__||String']);
  await cell('count', 1).dblclick();
  await page.getByRole('button', { name: 'Delete 1 half' }).click();
  await send(host, 'from a run');
  await expect.poll(rows).toEqual(['count|1 item|Array', 'last text|from a run|String']);

  await page.getByRole('button', { name: 'Undo' }).click();
  const all = ['1 half|0.5|Number', 'count|1 item|Array', 'last text|from a run|String'];
  await expect.poll(rows).toEqual(all);
  await host.restart();
  await page.reload();
  await expect.poll(rows).toEqual(all);
});
