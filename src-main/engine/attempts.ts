import type { Clock } from '#shared/clock';
import { LIMITS } from '#shared/limits';
import type { NodeContext } from './node-context';

function pause(clock: Clock, milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      cancel();
      signal.removeEventListener('abort', end);
      resolve();
    };
    const cancel = clock.after(milliseconds, end);
    signal.addEventListener('abort', end);
  });
}

async function withinTime(
  work: Promise<unknown>,
  context: NodeContext,
  seconds: number,
  stopped: AbortSignal,
): Promise<unknown> {
  const finished = new AbortController();
  const late = pause(context.clock, seconds * 1000, AbortSignal.any([finished.signal, stopped])).then(() => {
    if (finished.signal.aborted) return;
    const error = new Error(`It did not finish within ${seconds} s.`);
    context.abort(error);
    throw error;
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    finished.abort();
  }
}

/**
 * Runs an action under its node's time-out and retries. Each try gets a context of its own, so that one which is
 * given up cannot affect the next. The branch waits meanwhile, as it does for any action.
 */
export async function attempt(
  run: (context: NodeContext) => unknown,
  first: NodeContext,
  stopped: AbortSignal,
): Promise<{ context: NodeContext; outcome: unknown }> {
  const { timeout, retries, backoff } = first.node.policy ?? { retries: 0, backoff: 0 };
  for (let failures = 0; ; failures++) {
    const context = first.again();
    try {
      const work = Promise.resolve(run(context));
      return { context, outcome: await (timeout ? withinTime(work, context, timeout, stopped) : work) };
    } catch (error) {
      if (failures >= retries || stopped.aborted) throw error;
      await pause(first.clock, Math.min(backoff * 2 ** failures, LIMITS.backoffSeconds) * 1000, stopped);
      if (stopped.aborted) throw error;
    }
  }
}
