import { z } from 'zod';
import { procedure, router } from '../rpc';

export const networkRouter = router({
  follow: procedure.subscription(({ ctx, signal }) => ctx.network.follow(signal)),
  setEnabled: procedure
    .input(z.object({ enabled: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.network.setEnabled(input.enabled)),
});
