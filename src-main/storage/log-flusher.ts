import { close, fdatasync, fdatasyncSync, openSync } from 'node:fs';
import { promisify } from 'node:util';

/** A disk that flushes within this is waited for, since handing the work to another thread would cost more. */
const QUICK_MS = 1;
/** After so many flushes on another thread, the disk is timed again. */
const SLOW_SPELL = 200;

const flushElsewhere = promisify(fdatasync);
const ignore = (): void => undefined;

/** Flushes a database's write-ahead log, as SQLite's `synchronous = FULL` would, but so that a slow disk stalls no deck. */
export class LogFlusher {
  /** Resolves when all that was written before the latest `flush` would outlive a power cut. */
  flushed = Promise.resolve();
  /** SQLite takes no lock on this file, so closing it releases none. */
  readonly #file: number;
  #usualMilliseconds = 0;
  #slowFor = 0;

  constructor(database: string) {
    this.#file = openSync(`${database}-wal`, 'r+');
  }

  /** The latest flush is over, however it went. */
  get idle(): Promise<void> {
    return this.flushed.catch(ignore);
  }

  flush(): Promise<void> {
    return (this.flushed = this.#flush());
  }

  async #flush(): Promise<void> {
    if (this.#slowFor-- > 0) return flushElsewhere(this.#file);
    const began = performance.now();
    fdatasyncSync(this.#file);
    this.#usualMilliseconds += (performance.now() - began - this.#usualMilliseconds) / 10;
    this.#slowFor = this.#usualMilliseconds > QUICK_MS ? SLOW_SPELL : 0;
  }

  close(): void {
    void this.idle.then(() => close(this.#file, ignore));
  }
}
