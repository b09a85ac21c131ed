import { z } from 'zod';
import { jsonSchema, sameJson } from '#shared/json';
import type { Path } from '#shared/values/path';
import { onDeck } from '../decks/router';
import { procedure, router } from '../rpc';
import type { Branch, Item } from './item';
import { listsBranch } from './lists';
import { pageOf, pathSchema, viewSchema, type VariablePage } from './rows';
import { deckBranch, globalBranch, usersBranch } from './scopes';

const scopeSchema = z.enum(['deck', 'global', 'user', 'lists']);
export type VariableScope = z.infer<typeof scopeSchema>;

function itemAt(root: Branch, path: Path): Item {
  let [branch, item]: [Branch | undefined, Item | undefined] = [root, undefined];
  for (const key of path) {
    item = branch?.item(key);
    branch = item?.branch;
  }
  if (!item) throw new Error('That is no longer there. A run may have changed it.');
  return item;
}

function refuse(what: string): never {
  throw new Error(`This row has no ${what} that can be changed.`);
}

const inScope = onDeck
  .input(z.object({ scope: scopeSchema }))
  .use(({ ctx: { deck, shared }, input, next }) => {
    const roots = {
      deck: () => deckBranch(deck),
      global: () => globalBranch(shared),
      user: () => usersBranch(shared),
      lists: () => listsBranch(deck),
    };
    return next({ ctx: { root: roots[input.scope] } });
  });

const atPath = inScope.input(z.object({ path: pathSchema }));

const changing = atPath.use(({ ctx, next }) => {
  ctx.deck.assertUnlocked();
  return next();
});

/** The Variables tab. The tree stays in the host: a page gets the rows that it shows, and only when they change. */
export const variablesRouter = router({
  follow: inScope.input(viewSchema).subscription(async function* ({ ctx, input, signal }) {
    const changes = ctx.shared.changes.follow(() => undefined, signal);
    let last: VariablePage | undefined;
    try {
      while (!(await changes.next()).done) {
        const page = pageOf(ctx.root(), input, input.scope === 'lists' ? 1 : 0);
        if (!sameJson(page, last)) yield (last = page);
      }
    } finally {
      await changes.return(undefined);
    }
  }),
  /** What a Name field offers. */
  names: inScope.query(({ ctx, input }) =>
    input.scope === 'user' ? [...ctx.shared.users.names()].sort() : [...ctx.root().keys()],
  ),
  /** The whole value, for editing it. */
  read: atPath.query(({ ctx, input }) => itemAt(ctx.root(), input.path).value ?? null),

  /** Gives the new item's path. An empty path adds to the scope itself. */
  add: changing.mutation(({ ctx, input: { path } }) => {
    const branch = path.length === 0 ? ctx.root() : itemAt(ctx.root(), path).branch;
    return [...path, (branch ?? refuse('items')).add()];
  }),
  set: changing
    .input(z.object({ value: jsonSchema }))
    .mutation(({ ctx, input }) => (itemAt(ctx.root(), input.path).set ?? refuse('value'))(input.value)),
  setLifetime: changing
    .input(z.object({ lifetime: z.enum(['kept', 'temporary']) }))
    .mutation(({ ctx, input }) =>
      (itemAt(ctx.root(), input.path).setLifetime ?? refuse('lifetime'))(input.lifetime),
    ),
  /** Gives the new path. */
  rename: changing.input(z.object({ to: z.string() })).mutation(({ ctx, input: { path, to } }) => {
    const rename = itemAt(ctx.root(), path).rename ?? refuse('name');
    return [...path.slice(0, -1), rename(to)];
  }),
  /** Gives a ticket for `restore`, unless the deck's own Undo does that. */
  remove: changing.mutation(({ ctx, input }) => {
    const restore = itemAt(ctx.root(), input.path).remove();
    return input.scope === 'deck' ? null : ctx.shared.noteRemoval(restore);
  }),
  restore: procedure
    .input(z.object({ ticket: z.number() }))
    .mutation(({ ctx, input }) => ctx.shared.restore(input.ticket)),
});
