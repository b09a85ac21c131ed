import { z } from 'zod';
import { jsonObjectSchema, own } from '#shared/json';
import { connectionsRouter } from './connections/router';
import { decksRouter } from './decks/router';
import { filesRouter } from './files-router';
import { procedure, router } from './rpc';
import { preferencesSchema } from './settings';

const catalogRouter = router({
  list: procedure.query(({ ctx }) => [...ctx.registry.catalog.values()]),
  /** The live list behind a field, such as OBS's scenes. */
  suggest: procedure
    .input(z.object({ type: z.string(), field: z.string(), values: jsonObjectSchema }))
    .query(
      ({ ctx, input }) =>
        own(ctx.registry.definitions.get(input.type)?.inputs, input.field)?.suggest?.(
          input.values,
          ctx.services,
        ) ?? [],
    ),
});

const consoleRouter = router({
  follow: procedure.subscription(({ ctx, signal }) => ctx.log.follow(signal)),
  clear: procedure.mutation(({ ctx }) => ctx.log.clear()),
});

const settingsRouter = router({
  follow: procedure.subscription(({ ctx, signal }) => ctx.settings.follow(signal)),
  /** Takes only the preferences that change. */
  change: procedure
    .input(z.object({ changes: jsonObjectSchema }))
    .mutation(({ ctx, input }) =>
      ctx.settings.change(preferencesSchema.parse({ ...ctx.settings.values, ...input.changes })),
    ),
  apiToken: procedure.query(({ ctx }) => ctx.tokens.of('api')),
  renewApiToken: procedure.mutation(({ ctx }) => ctx.tokens.renew('api')),
});

export const appRouter = router({
  catalog: catalogRouter,
  connections: connectionsRouter,
  console: consoleRouter,
  decks: decksRouter,
  files: filesRouter,
  settings: settingsRouter,
});

export type AppRouter = typeof appRouter;
