import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';

function writeLibraryGroup(folder, file, { name, description, text = 'from the library', inputs = [] }) {
  mkdirSync(folder, { recursive: true });
  const deck = {
    ...{ format: 'wiredeck', version: 1, description, library: { name } },
    inputs: [{ id: 'in', type: 'signal' }, ...inputs],
    nodes: [
      { id: 'i', type: 'group.input' },
      { id: 'p', type: 'core.print', values: { text } },
    ],
    wires: [['i.in', 'p.in']],
  };
  writeFileSync(join(folder, file), JSON.stringify(deck));
}

test('a new user groups nodes, shares the group, uses it in a second deck, and opens that without the library', async ({
  page,
  editor,
  host,
  folder,
}) => {
  const { inspector, dialog } = editor;
  await editor.launch();

  await test.step('make a deck', async () => {
    await page.keyboard.press('Control+N');
    await editor.add('Button', 40, 140);
    await editor.add('Print', 360, 140);
    await editor.wire('button.out', 'print.in');
    await editor.type('print.text', 'Hello');
    await editor.click('button', 'control');
    await expect(editor.lines).toHaveText(['Hello']);
  });

  await test.step('group, enter, and add ports', async () => {
    await editor.click('print');
    await page.keyboard.press('Control+G');
    await editor.expectShown({ nodes: ['button', 'group'], wires: ['button.out > group.in'] });
    await page.keyboard.press('Tab');
    await editor.expectShown({ nodes: ['input', 'print', 'output'] });
    await expect(page.getByRole('navigation', { name: 'Breadcrumb' })).toHaveText('UntitledGroup');
    await editor.dragWire('input.+', 'print.text');
    await editor.dragWire('print.out', 'output.+');
    await editor.expectShown({
      wires: ['input.in > print.in', 'input.text > print.text', 'print.out > output.out'],
    });
    await inspector.locator('summary', { hasText: 'Text' }).click();
    const port = inspector.getByRole('group', { name: 'Port Text' });
    await expect(port.getByLabel('Default')).toHaveValue('Hello');
    await port.getByLabel('Label').fill('Greeting');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Tab');
    await editor.expectShown({ selection: ['group'] });
  });

  await test.step('duplicate it, with a value of its own', async () => {
    await page.keyboard.press('Shift+D');
    await editor.wire('group.out', 'group2.in');
    await editor.type('group2.text', 'Goodbye');
    await editor.click('button', 'control');
    await expect(editor.lines).toHaveText(['Hello', 'Hello', 'Goodbye']);
  });

  await test.step('save it as a library group', async () => {
    await editor.click('group', 'header', { button: 'right' });
    await editor.menu('Save as Library Group…');
    await dialog.getByLabel('Library name').fill('Greeter');
    await dialog.getByLabel('Description').fill('Says a greeting.');
    await dialog.getByLabel('Category').fill('twitch');
    await page.keyboard.press('Enter');
    await expect(editor.alert).toContainText('Greeter is now in the add menu');
    await expect(page.getByRole('button', { name: 'Review Update…' })).toBeHidden();
  });

  await test.step('use it in a second deck', async () => {
    await editor.newDeck();
    await editor.add('Button', 40, 140);
    await editor.drag(await editor.locate('button.out', 'outputs'), { x: 420, y: 300 });
    await editor.choose('#c twitch greeter', 'Says a greeting.');
    await expect.poll(async () => (await editor.shown()).wires).toHaveLength(1);
    await inspector.getByLabel('Greeting').fill('From the second deck');
    await page.keyboard.press('Control+S');
    await editor.chooseFile('second');
    await expect.poll(() => existsSync(join(folder, 'second.deck'))).toBe(true);
  });

  await test.step('open that deck on a machine without the library', async () => {
    await host.stop();
    rmSync(host.data, { recursive: true });
    await page.goto('about:blank');
    await editor.launch();
    await page.keyboard.press('Control+O');
    await editor.chooseFile('second');
    await dialog.getByRole('button', { name: 'Allow and Start' }).click();
    await expect(page.locator('.run-state')).toHaveText('Live');
    await editor.click('button', 'control');
    await expect(editor.lines.last()).toHaveText('From the second deck');
    await page.getByRole('tab', { name: 'Problems' }).click();
    await expect(page.getByText('No problems in this deck.')).toBeVisible();
  });
});

test('the inspector says what a deck still lacks to be a library group', async ({ page, editor }) => {
  const { inspector } = editor;
  await editor.launch({ deck: { nodes: [{ id: 'say', type: 'core.print', at: [300, 0] }] } });
  await inspector.getByText('Library Group', { exact: true }).click();
  await expect(inspector.getByRole('status')).toHaveText([
    /library name/,
    /Group Input or a Group Output/,
    /saved in a library path/,
  ]);
  await inspector.getByLabel('Library name').fill('Sayer');
  await editor.add('Group Input', 60, 200);
  await editor.dragWire('input.+', 'say.in');
  await editor.expectShown({ wires: ['input.in > say.in'] });
  await page.keyboard.press('Escape');
  await expect(inspector.getByRole('status')).toHaveText([/saved in a library path/]);
  await inspector.getByRole('button', { name: 'Save in My Library…' }).click();
  await expect(editor.dialog).toContainText('library_groups');
  await page.keyboard.press('Enter');
  await expect(inspector.getByRole('status')).toHaveText(/is a library group, under Library Groups/);
});

test('a changed library file is offered as an update, with its port changes, and is not applied unasked', async ({
  page,
  editor,
  host,
}) => {
  const library = join(host.data, 'library_groups');
  writeLibraryGroup(library, 'teller.deck', {
    name: 'Teller',
    text: 'old',
    inputs: [{ id: 'gone', type: 'string' }],
  });
  await editor.launch({ deck: { nodes: [{ id: 'go', type: 'core.button', at: [0, 0] }] } });
  await editor.wire('go.out', `${await editor.add('Teller', 700, 150)}.in`);
  writeLibraryGroup(library, 'teller.deck', {
    name: 'Teller',
    text: 'new',
    inputs: [{ id: 'count', type: 'number' }],
  });
  const review = page.getByRole('button', { name: 'Review Update…' });
  await expect(review).toBeVisible();
  await editor.click('go', 'control');
  await expect(editor.lines).toHaveText(['old']);
  await review.click();
  await expect(editor.dialog).toContainText('Input "gone" is removed');
  await expect(editor.dialog).toContainText('Input "count" (number) is new');
  await editor.dialog.getByRole('button', { name: 'Update' }).click();
  await expect(review).toBeHidden();
  await editor.click('go', 'control');
  await expect(editor.lines).toHaveText(['old', 'new']);
});

test('Settings orders the search paths, and shows what is shadowed or broken', async ({
  page,
  editor,
  folder,
}) => {
  const [first, second] = [join(folder, 'first'), join(folder, 'second')];
  writeLibraryGroup(first, 'same.deck', { name: 'From first' });
  writeLibraryGroup(second, 'same.deck', { name: 'From second' });
  writeFileSync(join(second, 'broken.deck'), '{');
  await editor.launch({ deck: { nodes: [] } });
  await page.keyboard.press('Control+,');
  for (const path of [first, second]) {
    await page.getByRole('button', { name: 'Add Folder…' }).click();
    await editor.chooseFile(path);
  }
  await expect(editor.dialog).toContainText(
    `${join(second, 'same.deck')} is shadowed by ${join(first, 'same.deck')}`,
  );
  await expect(editor.dialog).toContainText('broken.deck');
  await page.getByRole('button', { name: `Move ${second} up` }).click();
  await expect(editor.dialog).toContainText(`${join(first, 'same.deck')} is shadowed`);
  await page.keyboard.press('Escape');
  expect(await editor.add('From second', 200, 200)).toBe('same');
});

test("HTML in a node's name or a library group's description stays text", async ({ page, editor, host }) => {
  const html = '<img src=x onerror="throw 1"><b>bold</b>';
  writeLibraryGroup(join(host.data, 'library_groups'), 'markup.deck', { name: 'Markup', description: html });
  const file = await editor.launch({ deck: { nodes: [] } });
  await editor.canvas.click({ button: 'right' });
  await editor.choose('Markup', html);
  await expect(editor.inspector.getByText(html)).toBeVisible();
  await page.keyboard.press('F2');
  await page.keyboard.type(html);
  await page.keyboard.press('Enter');
  await expect(editor.inspector.getByRole('heading', { name: html })).toBeVisible();
  await page.keyboard.press('Escape');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('navigation', { name: 'Breadcrumb' })).toContainText(html);
  await expect(page.locator('img[src=x]')).toHaveCount(0);
  await page.keyboard.press('Control+S');
  await expect.poll(() => JSON.parse(readFileSync(file, 'utf8')).nodes[0]?.name).toBe(html);
});

test('a library group that appears while the add menu is open is found in it', async ({ editor, host }) => {
  await editor.launch({ deck: { nodes: [] } });
  await editor.canvas.click({ button: 'right' });
  await editor.dialog.getByRole('combobox').fill('Latecomer');
  await expect(editor.dialog).toContainText('Nothing matches');
  const folder = join(host.data, 'library_groups');
  mkdirSync(folder, { recursive: true });
  const nodes = [{ id: 'input', type: 'group.input' }];
  writeFileSync(
    join(folder, 'late.deck'),
    JSON.stringify({ format: 'wiredeck', version: 1, library: { name: 'Latecomer' }, nodes, wires: [] }),
  );
  await expect(editor.dialog.getByRole('option', { selected: true })).toContainText('Latecomer');
});
