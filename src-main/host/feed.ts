import { EventEmitter, on } from 'node:events';

/** What a subscription follows: a snapshot first, then each change. */
export class Feed<T> {
  readonly #emitter = new EventEmitter().setMaxListeners(0);

  get followed(): boolean {
    return this.#emitter.listenerCount('change') > 0;
  }

  publish(change: T): void {
    this.#emitter.emit('change', change);
  }

  async *follow(snapshot: () => T, signal: AbortSignal | undefined): AsyncGenerator<T> {
    const changes: AsyncIterableIterator<T[]> = on(this.#emitter, 'change', { signal });
    try {
      yield snapshot();
      for await (const published of changes) yield* published;
    } finally {
      await changes.return?.();
    }
  }
}

/** Often enough to look live, and seldom enough that a flood of events is not a flood of messages. */
const REPORT_MS = 40;

/** Gives a function that asks for `report` to be called soon, once for however many requests. */
export function batched(report: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      report();
    }, REPORT_MS).unref();
  };
}
