import { expect, test } from 'vitest';
import { deckOf } from '../support/decks';
import { testHost } from '../support/host';

test('an API message is answered by its deck', async () => {
  const deck = deckOf(
    { on: ['api.message', { action: 'Hi' }], reply: ['api.respond', { body: 'Hello {name}' }] },
    ['on.out > reply.in'],
  );
  const host = await testHost({ deck });
  const response = await fetch(`${host.origin}/?action=Hi&name=you`);
  expect(await response.text()).toBe('Hello you');
});
