import { z } from 'zod';
import type { Problem } from '#shared/deck/check';
import { checkDeclared } from '#shared/deck/check-declared';
import { checkFields } from '#shared/deck/check-fields';
import type { PayloadFields } from '#shared/deck/payload-fields';
import { EMPTY, payloadOf } from '#shared/deck/shape';
import type { Services } from '#shared/declare/service';
import { jsonSchema, own } from '#shared/json';
import { onDeck } from '../decks/router';
import { router } from '../rpc';
import { payloadOffers, templateOffers } from './offers';
import { preview } from './preview';

export const onNode = onDeck.input(z.object({ path: z.string() })).use(({ ctx, input, next }) => {
  const fields = ctx.deck.fields.around(input.path.split('/', 1));
  const placed = fields.at(input.path);
  if (!placed) throw new Error('That node is no longer in the deck.');
  return next({ ctx: { fields, placed } });
});

const onInput = onNode.input(z.object({ port: z.string() }));

const problemsIn = (fields: PayloadFields, services: Services): Problem[] => [
  ...checkDeclared(fields, services),
  ...checkFields(fields),
];

/** What the editor asks about the fields that reach each node. None of it changes the deck. */
export const fieldsRouter = router({
  problems: onDeck.query(({ ctx: { deck, services } }) => problemsIn(deck.fields.whole, services)),
  /** The problems of these top-level nodes and of those that are wired to them, all of which are listed in `checked`. */
  problemsAround: onDeck
    .input(z.object({ ids: z.array(z.string()) }))
    .query(({ ctx: { deck, services }, input }) => {
      const fields = deck.fields.around(input.ids);
      return { checked: [...fields.flat.root.nodes.keys()], problems: problemsIn(fields, services) };
    }),
  names: onInput.query(({ ctx: { fields, placed }, input }) =>
    payloadOffers(fields.shapeAt(placed, input.port)).map(({ text }) => text),
  ),
  offers: onInput.query(({ ctx: { deck, shared, fields, placed }, input }) =>
    templateOffers(deck, shared, fields.shapeAt(placed, input.port)),
  ),
  preview: onInput
    .input(z.object({ value: jsonSchema }))
    .query(({ ctx: { deck, fields, placed }, input }) =>
      preview(deck.edited, fields, placed, input.port, input.value),
    ),
  /** A mutation, since it may reach outside. */
  fill: onInput.mutation(({ ctx: { deck, fields, placed }, input: { path, port } }) => {
    deck.trust.assertApproved();
    const context = deck.edited.look(path, payloadOf(fields.shapeAt(placed, port) ?? EMPTY));
    const fill = own(context?.node.definition?.inputs, port)?.fill;
    if (!context || !fill) throw new Error('That input cannot be filled in for you.');
    deck.assertUnlocked();
    return fill.run(context.inputs(), context.services);
  }),
});
