import { TRPCClientError } from '@trpc/client';
import { useEffect, useState } from 'react';
import { rpc } from '../state/rpc';
import { attempt } from '../state/toasts';

/** However many runs there are, a view asks no more often than this. */
const REST_MS = 200;

/** A lost link has its own notice, and the view asks again once it is back. */
function unlessCutOff(error: unknown): void {
  if (!(error instanceof TRPCClientError) || error.shape) throw error;
}

/** What `load` gives, asked for again when the history changes, and every `pollMs`. `load` must be memoised. */
export function useFromHistory<T>(load: () => Promise<T>, pollMs?: number): T | undefined {
  const [value, setValue] = useState<T>();
  useEffect(() => {
    const state = { busy: false, stale: false, ended: false };
    const show = (loaded: T): void => void (state.ended || setValue(loaded));
    function refresh(): void {
      state.stale = state.busy;
      if (state.busy || state.ended) return;
      state.busy = true;
      const rest = (): void => void setTimeout(rested, REST_MS);
      attempt(load().then(show, unlessCutOff).finally(rest));
    }
    function rested(): void {
      state.busy = false;
      if (state.stale) refresh();
    }
    const subscription = rpc.runs.changes.subscribe(undefined, { onData: refresh });
    const timer = pollMs === undefined ? undefined : setInterval(refresh, pollMs);
    return () => {
      state.ended = true;
      clearInterval(timer);
      subscription.unsubscribe();
    };
  }, [load, pollMs]);
  return value;
}
