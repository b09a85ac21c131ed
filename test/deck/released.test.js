import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseDeck } from '#shared/deck/parse';
import { api, deckOf, run } from '../support/decks';

// The same deck, as each version of the format wrote it. A file here never changes.
const folder = new URL('released/', import.meta.url);
const files = readdirSync(folder);

test('the present format has its saved deck', () =>
  expect(files).toContain(`version-${deckOf({}).version}.deck`));

test.each(files)('%s keeps its wires and values, also inside groups', async (name) => {
  const deck = parseDeck(readFileSync(new URL(name, folder), 'utf8'));
  expect(await run(deck, [api('Test', { word: 'hi' })])).toMatchObject({
    printed: ['hi', 'again', 'done!'],
    failures: [],
  });
});
