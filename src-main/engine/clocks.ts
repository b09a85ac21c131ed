import type { Cancel, Clock } from '#shared/clock';

/** `setTimeout` fires at once when asked to wait longer than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  after(milliseconds, callback) {
    let timer: NodeJS.Timeout;
    const wait = (left: number): void => {
      const next = left > LONGEST_TIMEOUT ? () => wait(left - LONGEST_TIMEOUT) : callback;
      timer = setTimeout(next, Math.min(left, LONGEST_TIMEOUT));
    };
    wait(milliseconds);
    return () => clearTimeout(timer);
  },
  defer: (callback) => void setImmediate(callback),
};

interface Timer {
  due: number;
  callback: (() => void) | undefined;
}

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Time that moves only when told to. */
export class VirtualClock implements Clock {
  #now: number;
  /** Soonest first; timers due together stay in the order in which they were set. */
  readonly #timers: Timer[] = [];
  #deferred = 0;
  readonly #holds = new Set<Promise<void>>();

  constructor(now = Date.UTC(2000, 0, 1)) {
    this.#now = now;
  }

  now(): number {
    return this.#now;
  }

  after(milliseconds: number, callback: () => void): Cancel {
    const timer: Timer = { due: this.#now + milliseconds, callback };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return () => (timer.callback = undefined);
  }

  defer(callback: () => void): void {
    this.#deferred++;
    setImmediate(() => {
      this.#deferred--;
      callback();
    });
  }

  hold(): Cancel {
    let release: Cancel | undefined;
    const hold = new Promise<void>((resolve) => (release = resolve));
    this.#holds.add(hold);
    return () => {
      this.#holds.delete(hold);
      release?.();
    };
  }

  /** How long until the next timer. Absent when there is none. */
  get untilNext(): number | undefined {
    const next = this.#timers.find(({ callback }) => callback);
    return next && next.due - this.#now;
  }

  /** Fires the timers that fall due, and lets the work of each settle before the next. */
  async advance(milliseconds: number): Promise<void> {
    const end = this.#now + milliseconds;
    for (;;) {
      do {
        if (this.#holds.size > 0) await Promise.all(this.#holds);
        await nextTurn();
      } while (this.#deferred > 0 || this.#holds.size > 0);
      const timer = this.#timers[0];
      if (!timer || timer.due > end) break;
      this.#timers.shift();
      this.#now = timer.due;
      timer.callback?.();
    }
    this.#now = end;
  }
}
