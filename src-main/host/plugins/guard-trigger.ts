import type { Cancel } from '#shared/clock';
import type { SourceContext } from '#shared/declare/calls';
import type { TriggerDefinition } from '#shared/declare/node';
import { messageOf } from '#shared/errors';
import { isJson, isObject } from '#shared/json';

type Fail = (error: unknown) => void;

function attempt<T>(work: () => T, fail: Fail): T | undefined {
  try {
    return work();
  } catch (error) {
    fail(error);
    return undefined;
  }
}

/** The source may emit at any time, and may be `async`. Once it is stopped, it is no longer heard. */
function guardSource(start: (context: SourceContext) => unknown, context: SourceContext, fail: Fail): Cancel {
  let stopped = false;
  const report = (error?: string): void => void (stopped || context.report(error));
  const started = start({
    ...context,
    report,
    emit(payload) {
      if (!isJson(payload) || !isObject(payload)) return report('A payload must be an object of plain data.');
      context.clock.defer(() => stopped || context.emit(payload));
    },
  });
  if (started instanceof Promise) started.catch((error: unknown) => report(messageOf(error)));
  const halt = (stop: unknown): void => {
    if (typeof stop === 'function')
      Promise.resolve(attempt<unknown>(() => Reflect.apply(stop, undefined, []), fail)).catch(fail);
  };
  return () => {
    stopped = true;
    // A failure to start is on the node already.
    if (started instanceof Promise) started.then(halt, () => undefined);
    else halt(started);
  };
}

/**
 * The engine catches what a node throws in a run. These parts of a trigger are called outside runs, where a
 * mistake would keep an event from the other triggers, or a deck from stopping.
 */
export function guardTrigger(trigger: TriggerDefinition, log: (text: string) => void): TriggerDefinition {
  const fail: Fail = (error) => log(`${trigger.title}: ${messageOf(error)}`);
  const { keyOf } = trigger;
  return {
    ...trigger,
    keyOf: keyOf && ((event) => attempt(() => keyOf(event), fail)),
    listen(values, path) {
      const listener = trigger.listen(values, path);
      return {
        key: listener.key,
        match: (event, state) => attempt(() => listener.match(event, state), fail),
      };
    },
    source:
      trigger.source &&
      ((values, context) => guardSource((guarded) => trigger.source?.(values, guarded), context, fail)),
  };
}
