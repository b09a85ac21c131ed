import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deckOf } from '../support/decks.js';
import { testHost } from '../support/host.js';

test("a deck's description and icon reach its form link, the remote and the recent list", async () => {
  const host = await testHost({ deck: deckOf({ start: ['core.start'] }, [], { name: 'Rooms' }) });
  const [{ id: deckId, path }] = host.workspace.decks;
  const about = { name: 'Rooms', description: 'Books a room.', icon: 'Bed' };
  const edits = [
    { op: 'describe', set: { description: about.description } },
    { op: 'setIcon', icon: about.icon },
  ];
  await host.rpc.decks.edit({ deckId, edits });
  await host.rpc.decks.save({ deckId });

  const link = await host.rpc.forms.setLink({ deckId, on: true });
  expect(await (await fetch(`${host.origin}${link}/about`)).json()).toEqual(about);
  expect(host.remote.view().previews).toMatchObject([{ icon: 'Bed', tiles: [{ icon: 'Bed' }] }]);
  expect(await host.rpc.decks.recent()).toEqual([{ ...about, path }]);

  await host.rpc.decks.edit({ deckId, edits: [{ op: 'setIcon', icon: '' }] });
  expect(host.workspace.get(deckId).deck).not.toHaveProperty('icon');
});

test('a recent deck whose file is damaged or gone is listed by the name of that file', async () => {
  const host = await testHost();
  const recentDecks = ['damaged.deck', 'gone.deck'].map((file) => join(host.dataFolder, file));
  writeFileSync(recentDecks[0], '{ "name": "Cut');
  host.settings.change({ recentDecks });
  expect((await host.rpc.decks.recent()).map(({ name }) => name)).toEqual(['damaged', 'gone']);
});
