import type { Cancel, Clock } from './clock';

const LOOK_EVERY_MS = 15_000;

/**
 * Like `clock.after`, but counts the time that the computer sleeps, which the system's timers leave out.
 * Setting the computer's clock back does not put it off.
 */
export function alarm(clock: Clock, milliseconds: number, ring: () => void): Cancel {
  const due = clock.now() + milliseconds;
  let cancel: Cancel;
  const wait = (left: number): void => {
    const nap = Math.min(left, LOOK_EVERY_MS);
    cancel = clock.after(nap, () => {
      const still = Math.min(left - nap, due - clock.now());
      if (still > 0) wait(still);
      else ring();
    });
  };
  wait(milliseconds);
  return () => cancel();
}
