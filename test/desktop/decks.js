import { deckOf } from '../support/decks';
import { writeDeck } from '../support/host';

/** Writes a deck that answers the API action of its own name. */
export function answeringDeck(folder, name) {
  const nodes = { on: ['api.message', { action: name }], reply: ['api.respond', { body: `${name} runs` }] };
  return writeDeck(folder, deckOf(nodes, ['on.out > reply.in'], { name }), `${name}.deck`);
}

export async function ask(origin, name) {
  return (await fetch(`${origin}/?action=${encodeURIComponent(name)}`)).text();
}
