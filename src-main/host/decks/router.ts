import { z } from 'zod';
import { emptyDeck } from '#shared/deck/schema';
import { editSchema } from '#shared/edits/schema';
import { jsonSchema } from '#shared/json';
import { DeletedDecks } from '../../storage/deleted-decks';
import { procedure, router, type HostParts } from '../rpc';
import { cardOf } from './deck-cards';
import { deleteDeck, restoreDeck } from './deleting';
import { FIRST_EXAMPLE, listExamples, readExample, type Example } from './examples';
import { press } from './press';

const RECENT_CARDS = 5;

export const onDeck = procedure
  .input(z.object({ deckId: z.string() }))
  .use(({ ctx, input, next }) => next({ ctx: { deck: ctx.workspace.get(input.deckId) } }));

const examplesOf = ({ appFolder, registry, supervisor }: HostParts): Example[] =>
  listExamples(appFolder, registry.catalog, supervisor.views());

export const decksRouter = router({
  list: procedure.subscription(({ ctx, signal }) => ctx.workspace.follow(signal)),
  follow: onDeck.subscription(({ ctx, signal }) => ctx.deck.follow(signal)),

  create: procedure.mutation(({ ctx }) => ctx.workspace.create(emptyDeck('')).id),
  recent: procedure.query(({ ctx }) => ctx.settings.values.recentDecks.slice(0, RECENT_CARDS).map(cardOf)),
  examples: procedure.query(({ ctx }) => examplesOf(ctx)),
  /** Opens a copy, so that nothing is written into the app's folder. One that could speak in a live chat opens stopped. */
  openExample: procedure
    .input(z.object({ file: z.string() }).default({ file: FIRST_EXAMPLE }))
    .mutation(({ ctx, input: { file } }) => {
      const harmless = examplesOf(ctx).some((each) => each.file === file && each.needs.length === 0);
      return ctx.workspace.create(readExample(ctx.appFolder, file), harmless).id;
    }),
  open: procedure
    .input(z.object({ path: z.string() }))
    .mutation(({ ctx, input }) => ctx.workspace.open(input.path).id),
  save: onDeck
    .input(z.object({ path: z.string().optional() }))
    .mutation(({ ctx, input }) => ctx.workspace.save(ctx.deck, input.path)),
  close: onDeck.mutation(({ ctx }) => ctx.workspace.close(ctx.deck)),
  delete: onDeck.mutation(({ ctx }) => deleteDeck(ctx, ctx.deck)),
  deleted: procedure.query(({ ctx }) => new DeletedDecks(ctx.dataFolder).all()),
  restore: procedure
    .input(z.object({ id: z.string() }))
    .mutation(({ ctx, input }) => restoreDeck(ctx, input.id).summary),
  move: onDeck
    .input(z.object({ by: z.int() }))
    .mutation(({ ctx, input }) => ctx.workspace.move(ctx.deck, input.by)),
  setRunning: onDeck
    .input(z.object({ running: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.workspace.setRunning(ctx.deck, input.running)),
  setLocked: onDeck
    .input(z.object({ locked: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.workspace.setLocked(ctx.deck, input.locked)),
  setMayFetch: onDeck
    .input(z.object({ allowed: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.workspace.setMayFetch(ctx.deck, input.allowed)),

  edit: onDeck
    .input(z.object({ groupId: z.string().optional(), edits: z.array(editSchema) }))
    .mutation(({ ctx: { deck }, input }) => {
      return { ...deck.edit(input.groupId, input.edits), revision: deck.revision };
    }),
  undo: onDeck.mutation(({ ctx }) => ctx.deck.travel('undo')),
  redo: onDeck.mutation(({ ctx }) => ctx.deck.travel('redo')),

  press: onDeck
    .input(z.object({ path: z.string(), value: jsonSchema.optional() }))
    .mutation(({ ctx, input }) => press(ctx.deck, ctx.registry.catalog, input.path, input.value)),
});
