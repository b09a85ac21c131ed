import { z } from 'zod';
import { procedure, router } from '../rpc';

export const pluginsRouter = router({
  list: procedure.query(({ ctx: { plugins } }) => {
    plugins.makeFolder();
    return { folder: plugins.folder, plugins: plugins.list() };
  }),
  switch: procedure
    .input(z.object({ name: z.string(), on: z.boolean() }))
    .mutation(({ ctx, input }) => ctx.plugins.switch(input.name, input.on, ctx)),
});
