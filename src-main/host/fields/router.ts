import { z } from 'zod';
import { checkFields } from '#shared/deck/check-fields';
import { jsonSchema } from '#shared/json';
import { onDeck } from '../decks/router';
import { router } from '../rpc';
import { payloadOffers, templateOffers } from './offers';
import { preview } from './preview';

export const onNode = onDeck.input(z.object({ path: z.string() })).use(({ ctx, input, next }) => {
  const placed = ctx.deck.fields.at(input.path);
  if (!placed) throw new Error('That node is no longer in the deck.');
  return next({ ctx: { placed } });
});

const onInput = onNode.input(z.object({ port: z.string() }));

/** What the editor asks about the fields that reach each node. None of it changes anything. */
export const fieldsRouter = router({
  problems: onDeck.query(({ ctx }) => checkFields(ctx.deck.fields)),
  names: onInput.query(({ ctx: { deck, placed }, input }) =>
    payloadOffers(deck.fields.shapeAt(placed, input.port)).map(({ text }) => text),
  ),
  offers: onInput.query(({ ctx: { deck, shared, placed }, input }) =>
    templateOffers(deck, shared, deck.fields.shapeAt(placed, input.port)),
  ),
  preview: onInput
    .input(z.object({ value: jsonSchema }))
    .query(({ ctx: { deck, placed }, input }) =>
      preview(deck.runner, deck.fields, placed, input.port, input.value),
    ),
});
