import { checkDeck, type Problem } from '#shared/deck/check';
import type { Deck } from '#shared/deck/schema';
import type { Catalog } from '#shared/declare/catalog';

const checked = new WeakMap<Deck, Problem[]>();

/** The canvas and the panels all ask, so each version of a deck is checked once. */
export function problemsOf({ deck, catalog }: { deck: Deck; catalog: Catalog }): Problem[] {
  let problems = checked.get(deck);
  if (!problems) checked.set(deck, (problems = checkDeck(deck, catalog)));
  return problems;
}
