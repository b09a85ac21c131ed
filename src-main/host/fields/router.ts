import { z } from 'zod';
import { checkDeclared } from '#shared/deck/check-declared';
import { checkFields } from '#shared/deck/check-fields';
import { EMPTY, payloadOf } from '#shared/deck/shape';
import { jsonSchema, own } from '#shared/json';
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

/** What the editor asks about the fields that reach each node. None of it changes the deck. */
export const fieldsRouter = router({
  problems: onDeck.query(({ ctx: { deck, services } }) => [
    ...checkDeclared(deck.fields, services),
    ...checkFields(deck.fields),
  ]),
  names: onInput.query(({ ctx: { deck, placed }, input }) =>
    payloadOffers(deck.fields.shapeAt(placed, input.port)).map(({ text }) => text),
  ),
  offers: onInput.query(({ ctx: { deck, shared, placed }, input }) =>
    templateOffers(deck, shared, deck.fields.shapeAt(placed, input.port)),
  ),
  preview: onInput
    .input(z.object({ value: jsonSchema }))
    .query(({ ctx: { deck, placed }, input }) =>
      preview(deck.edited, deck.fields, placed, input.port, input.value),
    ),
  /** A mutation, since it may reach outside. */
  fill: onInput.mutation(({ ctx: { deck, placed }, input: { path, port } }) => {
    deck.trust.assertApproved();
    const context = deck.edited.look(path, payloadOf(deck.fields.shapeAt(placed, port) ?? EMPTY));
    const fill = own(context?.node.definition?.inputs, port)?.fill;
    if (!context || !fill) throw new Error('That input cannot be filled in for you.');
    deck.assertUnlocked();
    return fill.run(context.inputs(), context.services);
  }),
});
