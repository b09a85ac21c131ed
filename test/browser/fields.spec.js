import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './fixtures.js';

const deck = (text) => ({
  variables: { deaths: 3 },
  nodes: [
    { id: 'on', type: 'chat.command', at: [0, 0], values: { command: 'brb' } },
    { id: 'p', type: 'core.print', at: [320, 0], values: { text } },
  ],
  wires: [['on.out', 'p.in']],
});

test('a template is completed and previewed on the node, and a slip is a problem', async ({
  editor,
  page,
}) => {
  await editor.launch({ deck: deck('') });
  const { keyboard } = page;
  const chosen = editor.dialog.getByRole('option', { selected: true });
  await editor.click('p.text', 'row');
  await expect(editor.dialog.getByRole('textbox')).toBeFocused();
  await keyboard.type('{{chat');
  await expect(editor.dialog.getByRole('option', { name: 'chatname Viewer' })).toBeVisible();
  expect((await new AxeBuilder({ page }).include('.popup').analyze()).violations).toEqual([]);
  await keyboard.press('Escape');
  await expect(chosen).toBeHidden();
  await keyboard.type('n');
  await expect(chosen).toContainText('chatname');
  await keyboard.press('Enter');
  await keyboard.type(' {{va');
  await expect(chosen).toContainText('value');
  await keyboard.press('ArrowDown');
  await keyboard.press('Tab');
  await expect(chosen).toContainText('vars.deaths');
  await keyboard.press('Tab');
  await expect(editor.dialog.getByRole('group', { name: 'Preview' })).toHaveText('Viewer 3');
  await keyboard.type(' {{arsg}}');
  await expect(editor.dialog).toContainText('Did you mean {{args}}?');
  await keyboard.press('Enter');

  await expect
    .poll(async () => (await editor.node('p')).values.text)
    .toBe('{{chatname}} {{vars.deaths}} {{arsg}}');
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(page.locator('.problem', { hasText: 'No field {{arsg}}' })).toBeVisible();
});

test('a test event is edited, dry run, sent for real and remembered', async ({ editor, page }) => {
  await editor.launch({ deck: deck('Back in {{args}}') });
  await editor.click('on');
  await editor.inspector.getByRole('button', { name: 'Send Test Event' }).click();
  const box = editor.dialog.getByLabel('Event', { exact: true });
  await expect(box).toHaveValue(/"chatmessage": "!brb"/);
  const edited = (await box.inputValue()).replace('!brb', '!brb five');
  await box.fill(edited.slice(0, -1));
  await expect(editor.dialog).toContainText('not valid JSON');
  await expect(editor.dialog.getByRole('button', { name: 'Dry Run' })).toBeDisabled();
  await box.fill(edited);

  const pulsed = page.locator('.stage > canvas').evaluate(
    ({ stage }) =>
      new Promise((resolve) => {
        const look = () =>
          stage.picture.pulses.has('on.out>p.in') ? resolve() : requestAnimationFrame(look);
        look();
      }),
  );
  await editor.dialog.getByRole('button', { name: 'Dry Run' }).click();
  await expect(editor.dialog.getByRole('listitem')).toContainText('Back in five');
  await pulsed;
  expect((await new AxeBuilder({ page }).include('.dialog').analyze()).violations).toEqual([]);
  await editor.dialog.getByRole('button', { name: 'Send for Real' }).click();
  await expect(editor.dialog).toContainText('Sent for real');
  await page.keyboard.press('Escape');
  await expect(editor.lines.filter({ hasText: 'Back in five' })).toHaveCount(1);

  await page.reload();
  await editor.canvas.press('Shift+T');
  await expect(box).toHaveValue(edited);
});
