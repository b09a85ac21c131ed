/** Calls `end` when the effect is over, for whatever reason. */
export function atEnd(over: AbortSignal, end: () => void): void {
  if (over.aborted) end();
  else over.addEventListener('abort', end);
}

/** A promise that rejects when the effect is over first. */
export function until<T = void>(
  over: AbortSignal,
  begin: (resolve: (value: T) => void, reject: (error: Error) => void) => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    atEnd(over, () => reject(new Error('It was stopped.')));
    if (!over.aborted) begin(resolve, reject);
  });
}

/** Timers, unlike animation frames, go on while OBS hides the source. */
export const wait = (seconds: number, over: AbortSignal): Promise<void> =>
  until(over, (resolve) => {
    const timer = setTimeout(resolve, seconds * 1000);
    atEnd(over, () => clearTimeout(timer));
  });
