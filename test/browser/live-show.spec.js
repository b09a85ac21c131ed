import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { obsAvailable, startObs } from '../support/real-obs.js';
import { startChatServer } from '../support/twitch-chat-server.js';
import { expect, test } from './fixtures.js';

let obs;
let chat;

test.skip(!obsAvailable, 'OBS or Xvfb is not installed');

test.beforeEach(async () => {
  test.setTimeout(180_000);
  [obs, chat] = await Promise.all([startObs({ scenes: ['Live', 'BRB'] }), startChatServer()]);
});

test.afterEach(() => Promise.all([obs?.stop(), chat?.close()]));

test('a drawn deck turns !brb into a scene switch and a reply, across restarts of the host and of OBS', async ({
  page,
  editor,
  host,
  folder,
}) => {
  const scene = async () => (await obs.call('GetCurrentProgramScene')).currentProgramSceneName;
  const replies = () => chat.sent.map(({ text }) => text);
  const statusBar = page.getByRole('contentinfo');
  await editor.launch({
    env: {
      WIREDECK_TWITCH_CHAT_URL: chat.url,
      WIREDECK_TWITCH_TOKEN: 'secret',
      WIREDECK_TWITCH_USERNAME: 'deckbot',
    },
  });

  await test.step('connect', async () => {
    await editor.menu('Connections', 'OBS…');
    await editor.dialog.getByLabel('Port').fill(String(obs.port));
    await editor.dialog.getByLabel('Password', { exact: true }).fill('wrong');
    await editor.dialog.getByRole('button', { name: 'Connect', exact: true }).click();
    await expect(editor.dialog).toContainText('OBS refused the password');
    await editor.dialog.getByLabel('Password', { exact: true }).fill(obs.password);
    await editor.dialog.getByRole('button', { name: 'Connect', exact: true }).click();
    await expect(editor.dialog.getByRole('button', { name: 'Disconnect' })).toBeVisible();
    await expect(editor.dialog).toContainText('a key file that only you can read');
    await editor.dialog.getByRole('button', { name: 'OK' }).click();
    await expect(statusBar).toContainText('OBS Connected');

    await editor.menu('Connections', 'Twitch…');
    await editor.dialog.getByLabel('Channels').fill('MyShow');
    await page.keyboard.press('Enter');
    await expect(statusBar).toContainText('Twitch Connected');
  });

  await test.step('draw and save', async () => {
    await editor.newDeck();
    await editor.add('Command', 60, 120);
    await editor.add('Switch Scene', 380, 120);
    await page.mouse.move(700, 160);
    await page.keyboard.press('Shift+A');
    await editor.choose('Send');
    await editor.wire('command.out', 'setScene.in');
    await editor.wire('setScene.out', 'send.in');
    await editor.type('command.command', 'brb');
    await editor.click('setScene.scene', 'row');
    await page.getByRole('option', { name: 'BRB' }).click();
    await editor.click('send');
    // Save comes straight from the box, with no Enter: what was typed must be in the file.
    await editor.inspector.getByLabel('Text').fill('Back soon, {username}!');
    await page.keyboard.press('Control+S');
    await editor.chooseFile('show');
    await expect(page.getByRole('img', { name: 'unsaved' })).toBeHidden();
    expect(JSON.parse(readFileSync(join(folder, 'show.deck'), 'utf8'))).toMatchObject({
      nodes: [
        { values: { command: 'brb' } },
        { values: { scene: 'BRB' } },
        { values: { text: 'Back soon, {username}!' } },
      ],
    });
  });

  await test.step('restart the host', async () => {
    await host.restart();
    await page.reload();
    await expect(statusBar).toContainText('OBS Connected');
    await expect(statusBar).toContainText('Twitch Connected');
    expect(await scene()).toBe('Live');
    chat.say('Ada', '!brb');
    await expect.poll(replies).toEqual(['Back soon, Ada!']);
    expect(await scene()).toBe('BRB');
  });

  await test.step('kill OBS', async () => {
    await obs.kill();
    await expect(statusBar).toContainText('OBS Reconnecting');
    chat.say('Bo', '!brb');
    await expect.poll(async () => (await editor.status('setScene'))?.error).toContain('OBS is not connected');
  });

  await test.step('restart OBS', async () => {
    await obs.restart();
    await expect(statusBar).toContainText('OBS Connected', { timeout: 30_000 });
    await obs.call('SetCurrentProgramScene', { sceneName: 'Live' });
    await expect.poll(scene).toBe('Live');
    chat.say('Cy', '!brb');
    await expect.poll(scene).toBe('BRB');
    // Replies keep their order, so a doubled one for Cy would come before this.
    chat.say('Di', '!brb');
    await expect.poll(replies).toEqual(['Back soon, Ada!', 'Back soon, Cy!', 'Back soon, Di!']);
    await expect.poll(async () => (await editor.status('setScene')).error).toBeUndefined();
  });
});
