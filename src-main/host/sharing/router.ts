import { z } from 'zod';
import { onDeck } from '../decks/router';
import { procedure, router } from '../rpc';
import { exportSchema, exportShare, previewShare } from './export';

export const sharingRouter = router({
  preview: onDeck.input(exportSchema).query(({ ctx, input }) => previewShare(ctx, ctx.deck, input)),
  file: onDeck.input(exportSchema).query(({ ctx, input }) => exportShare(ctx, ctx.deck, input)),
  import: procedure
    .input(z.object({ text: z.string(), fileName: z.string().optional() }))
    .mutation(({ ctx, input }) => ctx.imports.take(input.text, input.fileName)),
  undoImport: procedure
    .input(z.object({ id: z.string() }))
    .mutation(({ ctx, input }) => ctx.imports.undo(input.id)),
});
