import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startFakeObs } from '../support/obs-server.js';
import { startWebServer } from '../support/web-server.js';
import { expect, test } from './fixtures.js';

const deckText = (name, nodes, wires = []) =>
  JSON.stringify({ format: 'wiredeck', version: 1, name, nodes, wires });

test("a user reviews a stranger's deck, allows it one more host, pastes foreign nodes, and withdraws", async ({
  page,
  editor,
  folder,
}) => {
  const { dialog } = editor;
  const [first, second] = await Promise.all([startWebServer(), startWebServer()]);
  const obs = await startFakeObs({
    GetSceneList: ({ answer }) => answer({ scenes: [{ sceneName: 'Mine' }] }),
  });
  const path = join(folder, 'stranger.deck');
  const nodes = [
    { id: 'button', type: 'core.button', at: [0, 0] },
    { id: 'a', type: 'http.request', at: [300, 0], values: { url: first.origin } },
    { id: 'b', type: 'http.request', at: [600, 0], values: { url: `{{'${second.origin}'}}` } },
    { id: 'scene', type: 'obs.setScene', at: [0, 300], values: { scene: 'Live' } },
    { id: 'add', type: 'records.create', at: [300, 300], values: { table: 'people' } },
  ];
  const wires = [
    ['button.out', 'a.in'],
    ['a.out', 'b.in'],
  ];
  writeFileSync(path, deckText('Stranger', nodes, wires));
  const state = page.locator('.run-state');
  try {
    await editor.launch();
    await page.keyboard.press('Control+O');
    await editor.chooseFile(path);
    await expect(dialog.getByRole('listitem')).toHaveText([
      `Contact ${first.host}`,
      /^Contact addresses that it works out/,
      /^Act in OBS.*: Switch Scene$/,
      /records in the table "people"$/,
    ]);
    await expect(dialog.getByRole('region', { name: 'Missing here' })).toContainText('is not set up');
    await page.keyboard.press('Enter');
    await expect(dialog).toBeHidden();
    await expect(state).toHaveText('Stopped');

    await page.getByRole('button', { name: 'Review…' }).click();
    await dialog.getByRole('button', { name: 'Set Up OBS…' }).click();
    const setUp = page.getByRole('dialog', { name: 'OBS' });
    await setUp.getByLabel('Port').fill(new URL(obs.url).port);
    await setUp.getByRole('button', { name: 'Connect', exact: true }).click();
    await expect(setUp.getByRole('button', { name: 'Disconnect' })).toBeVisible();
    await setUp.getByRole('button', { name: 'OK' }).click();
    await dialog.getByLabel('The scene "Live"').selectOption('Mine');
    await dialog.getByRole('button', { name: 'Allow and Start' }).click();
    await expect(state).toHaveText('Live');
    await expect.poll(async () => (await editor.node('scene')).values.scene).toBe('Mine');
    await editor.click('button', 'control');
    await expect(editor.lines.last()).toContainText(`It tried to contact ${second.host}`);
    expect([first.requests.length, second.requests.length]).toEqual([1, 0]);

    await editor.menu('File', 'Review Permissions…');
    await dialog.getByLabel('More hosts').fill(second.host);
    await dialog.getByRole('button', { name: 'Save' }).click();
    await expect(dialog).toBeHidden();
    await editor.click('button', 'control');
    await expect.poll(() => second.requests.length).toBe(1);

    const text = deckText('Logger', [{ id: 'log', type: 'file.write', values: { path: 'logs/chat.txt' } }]);
    await editor.canvas.evaluate((canvas, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      canvas.focus();
      canvas.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    }, text);
    await expect(dialog.getByRole('listitem')).toHaveText([/^Write and replace files in .*logs$/]);
    await dialog.getByRole('button', { name: 'Allow and Add' }).click();
    await expect.poll(async () => (await editor.shown()).nodes.length).toBe(6);

    await editor.menu('File', 'Review Permissions…');
    await expect(dialog.getByRole('region', { name: 'Logger' })).toBeVisible();
    await dialog.getByRole('region', { name: 'Logger' }).getByRole('button', { name: 'Withdraw' }).click();
    await expect(state).toHaveText('Stopped');
  } finally {
    await Promise.all([first.close(), second.close(), obs.close()]);
  }
});
