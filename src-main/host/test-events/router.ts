import { z } from 'zod';
import { exampleEvent } from '#shared/deck/node-shapes';
import { eventSchema } from '#shared/parse-event';
import { excerpt } from '#shared/errors';
import type { Json } from '#shared/json';
import { toText } from '#shared/values/types';
import type { CompiledInput } from '../../engine/program';
import type { OpenDeck } from '../decks/open-deck';
import { onDeck } from '../decks/router';
import { onNode } from '../fields/router';
import { router } from '../rpc';
import { dryRun } from './dry-run';
import type { TestTrigger } from './report';
import { sendForReal } from './send';

function triggersOf({ runner }: OpenDeck): TestTrigger[] {
  return runner.program.triggers.flatMap(({ definition, disabled, inputs, path, title }) => {
    const context = definition?.kind === 'trigger' && !disabled && runner.look(path, definition.sample);
    if (!context) return [];
    const valueOf = (input: CompiledInput): Json => {
      try {
        return input.read(context);
      } catch {
        // The deck's problems say what is wrong with it.
        return definition.inputs?.[input.id]?.default ?? '';
      }
    };
    const values = Object.fromEntries(inputs.map((input) => [input.id, valueOf(input)]));
    const first = excerpt(toText(Object.values(values)[0]), 30);
    const label = `${title}${first && `: ${first}`} (${path})`;
    return [{ path, label, event: exampleEvent(definition, values, path) }];
  });
}

const withEvent = onNode.input(z.object({ event: eventSchema }));

export const testEventsRouter = router({
  triggers: onDeck.query(({ ctx }) => triggersOf(ctx.deck)),
  dryRun: withEvent.mutation(({ ctx, input }) => dryRun(ctx.deck, input.path, input.event, ctx)),
  send: withEvent.mutation(({ ctx, input }) => sendForReal(ctx.deck, input.path, input.event, ctx)),
});
