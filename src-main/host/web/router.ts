import { z } from 'zod';
import { procedure, router } from '../rpc';
import { draftSchema } from './credentials';

/** Secrets come in here, and nothing gives them back. */
export const credentialsRouter = router({
  list: procedure.query(({ ctx }) => ctx.credentials.list()),
  add: procedure.input(draftSchema).mutation(({ ctx, input }) => ctx.credentials.add(input)),
  change: procedure.input(draftSchema).mutation(({ ctx, input }) => ctx.credentials.change(input)),
  remove: procedure
    .input(z.object({ name: z.string() }))
    .mutation(({ ctx, input }) => ctx.credentials.remove(input.name)),
});
