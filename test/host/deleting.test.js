import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { deckOf } from '../support/decks.js';
import { scratchFolder, testHost, writeDeck } from '../support/host.js';

const rename = (name) => [{ op: 'rename', name }];

/** A running deck that was made here and saved twice, so that it has a backup. */
async function start() {
  const host = await testHost({ reviewsFiles: true });
  const path = join(scratchFolder(), 'show.deck');
  const deck = host.workspace.create(
    deckOf({ on: ['app.start'], say: ['core.print', { text: 'up' }] }, ['on.out > say.in']),
  );
  const deckId = deck.id;
  await host.rpc.decks.save({ deckId, path });
  await host.rpc.decks.edit({ deckId, edits: rename('Saved') });
  await host.rpc.decks.save({ deckId });
  const link = await host.rpc.forms.setLink({ deckId, on: true });
  const linked = async ({ origin }) => (await (await fetch(`${origin}${link}/about`)).json()).name;
  return { ...host, path, deck, deckId, linked };
}

test('a deleted deck comes back after a restart, with its files, edits, variables and link', async () => {
  const { path, deck, deckId, linked, ...first } = await start();
  const files = () =>
    readdirSync(dirname(path)).map((name) => readFileSync(join(dirname(path), name), 'utf8'));
  const before = files();
  expect(before).toHaveLength(2);
  deck.variables.set('deaths', 76);
  await first.rpc.decks.edit({ deckId, edits: rename('Edited') });
  const id = await first.rpc.decks.delete({ deckId });
  expect([files(), first.workspace.decks, await first.rpc.decks.recent()]).toEqual([[], [], []]);
  await first.close();

  const host = await testHost({ dataFolder: first.dataFolder, reviewsFiles: true });
  expect(await host.rpc.decks.deleted()).toMatchObject([{ id, name: 'Edited', path }]);
  const back = await host.rpc.decks.restore({ id });
  expect(back).toMatchObject({ name: 'Edited', path, unsaved: true, running: true });
  expect(files()).toEqual(before);
  expect(host.workspace.get(back.id).variables.stored('deaths')).toBe(76);
  expect(await linked(host)).toBe('Edited');
  await expect.poll(host.printed).toEqual(['up']);
  await expect(host.rpc.decks.restore({ id })).rejects.toThrow('restored already');
});

test("a deck that takes a deleted one's name is not replaced, and does not get its form link", async () => {
  const { path, deckId, linked, ...host } = await start();
  const id = await host.rpc.decks.delete({ deckId });
  host.workspace.open(writeDeck(dirname(path), deckOf({}, [], { name: 'Other' }), 'show.deck'));
  expect(await linked(host)).toBeUndefined();
  const back = await host.rpc.decks.restore({ id });
  expect(back).toMatchObject({ name: 'Saved', path: join(dirname(path), 'show-2.deck'), running: false });
  expect(JSON.parse(readFileSync(path, 'utf8')).name).toBe('Other');
});

test('a deck whose file was damaged while it was open comes back whole', async () => {
  const { path, deckId, ...host } = await start();
  writeFileSync(path, '{ "cut');
  const back = await host.rpc.decks.restore({ id: await host.rpc.decks.delete({ deckId }) });
  expect(back).toMatchObject({ name: 'Saved', unsaved: false });
  expect(readFileSync(`${path}.damaged`, 'utf8')).toBe('{ "cut');
});

test('a deck stays when it is locked, or when no copy of it can be kept', async () => {
  const { path, deck, deckId, ...host } = await start();
  host.workspace.setLocked(deck, true);
  await expect(host.rpc.decks.delete({ deckId })).rejects.toThrow('is locked');
  host.workspace.setLocked(deck, false);
  writeFileSync(join(host.dataFolder, 'deleted'), 'a file in the place of the folder');
  await expect(host.rpc.decks.delete({ deckId })).rejects.toThrow(`Cannot delete ${path}`);
  expect([existsSync(path), deck.summary.running]).toEqual([true, true]);
});

test('what was kept for a deleted deck goes to no other deck of its name, and comes back with it', async () => {
  const { path, deck, deckId, ...host } = await start();
  deck.variables.set('deaths', 76);
  await host.rpc.publishing.use({ deckId, on: true });
  host.workspace.setRunning(deck, false);
  host.workspace.setRunning(deck, true);
  const id = await host.rpc.decks.delete({ deckId });
  const keptFor = async (deckId) => {
    const { variables, summary } = host.workspace.get(deckId);
    host.history.flush();
    const ran = (await host.rpc.runs.list({})).runs.some((run) => run.deckId === deckId);
    return [variables.stored('deaths'), summary.published, summary.awaitsReview, ran];
  };

  const other = host.workspace.open(writeDeck(dirname(path), deckOf({}, [], { name: 'Other' }), 'show.deck'));
  expect(await keptFor(other.id)).toEqual([undefined, undefined, true, false]);
  other.variables.set('deaths', 1);
  const back = await host.rpc.decks.restore({ id });
  expect(await keptFor(back.id)).toEqual([76, 1, false, true]);
  expect(other.variables.stored('deaths')).toBe(1);
});
