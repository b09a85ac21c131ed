import { onDeck } from '../decks/router';
import { procedure, router } from '../rpc';
import { saveGroup, saveGroupSchema } from './save-group';

export const libraryRouter = router({
  follow: procedure.subscription(({ ctx, signal }) => ctx.library.follow(signal)),
  /** `saved` is false when a file is in the way: ask, and call again with `replace`. */
  saveGroup: onDeck.input(saveGroupSchema).mutation(({ ctx, input }) => saveGroup(ctx, ctx.deck, input)),
});
