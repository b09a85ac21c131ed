import type { Deck } from '#shared/deck/schema';
import { ask } from '../dialogs/question';
import { summaryOf } from '../state/current';

/** Asks before nodes from elsewhere go into a deck. Gives what to paste in their place, unless the user declines. */
export async function reviewFragment(deckId: string, fragment: Deck): Promise<Deck | undefined> {
  const title = `Add these nodes to ${summaryOf(deckId)?.name ?? 'the deck'}?`;
  return (await ask(title, 'They were not made here.', ['Allow and Add'])) && fragment;
}
