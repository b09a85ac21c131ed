import { z } from 'zod';
import { procedure, router } from '../rpc';

const fileSchema = z.object({ file: z.string().min(1), passphrase: z.string().optional() });

export const backupsRouter = router({
  list: procedure.query(({ ctx }) => ctx.backups.view),
  takeNow: procedure.mutation(({ ctx }) => ctx.backups.takeNow()),
  save: procedure
    .input(fileSchema)
    .mutation(({ ctx, input }) => ctx.backups.save(input.file, input.passphrase)),
  needsPassphrase: procedure
    .input(fileSchema)
    .query(({ ctx, input }) => ctx.backups.needsPassphrase(input.file)),
  /** Checks the backup, and leaves it for the next start. */
  restore: procedure
    .input(z.union([fileSchema, z.object({ number: z.int() })]))
    .mutation(({ ctx, input }) => ctx.backups.restore(input)),
  cancelRestore: procedure.mutation(({ ctx }) => ctx.backups.cancelRestore()),
  notices: procedure.subscription(({ ctx, signal }) => ctx.notices.follow(signal)),
  dismiss: procedure
    .input(z.object({ text: z.string() }))
    .mutation(({ ctx, input }) => ctx.notices.dismiss(input.text)),
});
