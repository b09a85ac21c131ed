import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { allowDecks, launchDesktop, openDesktop, snapshot } from '../support/electron-app';
import { scratchFolder, testHost } from '../support/host';
import { answeringDeck, ask } from './decks';

const clickTray = ({ Tray }, label) => Tray.shown.menu.find((item) => item.label === label).click();
const windowCount = ({ windows }) => windows.length;

async function shownDeck(rpc) {
  const { decks, show } = await snapshot(rpc.decks.list);
  return decks.find(({ id }) => id === show)?.name;
}

test('closing the window keeps decks running, says so once, and the tray opens it again', async () => {
  const app = await openDesktop({ args: [answeringDeck(scratchFolder(), 'Live')] });
  await allowDecks(app);
  for (const reopen of [
    clickTray,
    ({ Tray }) => Tray.shown.emit('click'),
    ({ app }) => app.emit('activate'),
  ]) {
    await app.inside(({ window }) => window.close());
    expect(await app.inside(windowCount)).toBe(0);
    expect(await ask(app.origin, 'Live')).toBe('Live runs');
    await app.inside(reopen, 'Open Wiredeck');
    await expect.poll(() => app.inside(({ windows }) => windows.map(({ url }) => url))).toEqual([app.url]);
  }
  expect(await app.inside(({ seen }) => seen.notifications)).toEqual(['Your decks are still running']);
});

test.for([
  ['the tray', clickTray],
  ['the page', ({ window }) => window.page().wiredeck.quit()],
])('Quit from %s closes the host cleanly, and the next start has the same decks', async ([, quit]) => {
  const app = await openDesktop({ args: [answeringDeck(scratchFolder(), 'Kept')] });
  await allowDecks(app);
  await app.inside(({ window }) => {
    window.hasBeforeUnload = true;
    const server = process._getActiveHandles().find((handle) => handle.listening);
    server.on('close', () => console.log('The server closed'));
  });
  await app.inside(quit, 'Quit Wiredeck');
  expect(await app.exited).toBe(0);
  expect(app.text.stdout).toContain('The server closed');
  expect(await ask((await openDesktop({ data: app.data })).origin, 'Kept')).toBe('Kept runs');
});

test('a second instance hands its deck to the first, which comes to the front', async () => {
  const first = await openDesktop();
  await first.inside(({ window }) => (window.minimized = true));
  const cwd = scratchFolder();
  answeringDeck(cwd, 'Señor show');
  const second = launchDesktop({ data: first.data, args: ['Señor show.deck'], cwd });
  expect(await second.exited).toBe(0);
  await expect.poll(() => shownDeck(first.rpc)).toBe('Señor show');
  expect(await ask(first.origin, 'Señor show')).not.toBe('Señor show runs');
  await allowDecks(first);
  expect(await ask(first.origin, 'Señor show')).toBe('Señor show runs');
  expect(
    await first.inside(({ windows }) => windows.map(({ minimized, focused }) => ({ minimized, focused }))),
  ).toEqual([{ minimized: false, focused: true }]);
});

test("a deck may be named by its address, among Chromium's own switches", async () => {
  const address = pathToFileURL(answeringDeck(scratchFolder(), 'My deck')).href;
  const app = await openDesktop({ args: ['--no-sandbox', address, '--lang=de'] });
  expect(await shownDeck(app.rpc)).toBe('My deck');
  expect(await app.inside(({ seen }) => seen.messages)).toEqual([]);
});

test("Finder's decks open, both before the app is ready and after", async () => {
  const folder = scratchFolder();
  const app = await openDesktop({ env: { EARLY_FILE: answeringDeck(folder, 'Early') } });
  expect(await shownDeck(app.rpc)).toBe('Early');
  const late = answeringDeck(folder, 'Late');
  expect(await app.inside(({ app, emit }, path) => emit(app, 'open-file', {}, path), late)).toBe(true);
  expect(await shownDeck(app.rpc)).toBe('Late');
});

test('a shared file is imported for review, and a damaged one gets a message', async () => {
  const folder = scratchFolder();
  const author = await testHost({ decks: [answeringDeck(folder, 'Gift')] });
  const { text } = await author.rpc.sharing.file({ deckId: author.workspace.decks[0].id });
  const [gift, damaged] = [join(folder, 'Gift.DECKSHARE'), join(folder, 'damaged.deckshare')];
  writeFileSync(gift, text);
  writeFileSync(damaged, text.slice(0, 40));
  const app = await openDesktop({ args: [damaged, gift] });
  await expect
    .poll(async () => (await snapshot(app.rpc.decks.list)).decks)
    .toMatchObject([{ name: 'Gift', awaitsReview: true }]);
  await expect
    .poll(() => app.inside(({ seen }) => seen.messages))
    .toEqual([expect.stringContaining('Cannot import damaged.deckshare')]);
});

test('a damaged deck gets a message, and the others still open', async () => {
  const folder = scratchFolder();
  const damaged = join(folder, 'damaged.deck');
  writeFileSync(damaged, '{ "format": ');
  const app = await openDesktop({ args: [damaged, answeringDeck(folder, 'Good')] });
  expect(await app.inside(({ seen }) => seen.messages)).toEqual([
    expect.stringContaining(`Cannot open ${damaged}`),
  ]);
  await allowDecks(app);
  expect(await ask(app.origin, 'Good')).toBe('Good runs');
});

test('a data folder that another host holds gets a dialog, and that host goes on', async () => {
  const other = await testHost({ decks: [answeringDeck(scratchFolder(), 'First')] });
  const app = launchDesktop({ data: other.dataFolder });
  expect(await app.exited).not.toBe(0);
  expect(app.text.stdout).toContain('[dialog] Wiredeck cannot start: Another Wiredeck is already using');
  expect(await ask(other.origin, 'First')).toBe('First runs');
});

test('a data folder that cannot be made gets a dialog', async () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  const app = launchDesktop({ data: file });
  expect(await app.exited).not.toBe(0);
  expect(app.text.stdout).toContain(`[dialog] Wiredeck cannot start: Cannot use the data folder ${file}`);
});

test("Chromium's files are kept apart from the host's", async () => {
  const app = await openDesktop();
  await app.inside(({ window }) => window.close());
  expect(await app.inside(({ app }) => app.getPath('userData'))).toBe(join(app.data, 'desktop'));
  expect(readdirSync(join(app.data, 'desktop')).sort()).toEqual([
    'SingletonLock',
    'unfinished-starts',
    'window.json',
  ]);
});
