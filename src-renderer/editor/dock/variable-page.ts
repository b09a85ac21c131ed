import { useEffect, useState } from 'react';
import type { VariablePage } from '#main/host/variables/rows';
import { rpc } from '../state/rpc';

type View = Parameters<typeof rpc.variables.follow.subscribe>[0];

/** The rows in view, as the host last told them. The old ones stay until those of a new view arrive. */
export function useVariablePage({
  deckId,
  scope,
  open,
  search,
  from,
  count,
  reveal,
}: View): VariablePage | undefined {
  const [page, setPage] = useState<VariablePage>();
  useEffect(() => {
    const view = { deckId, scope, open, search, from, count, reveal };
    const subscription = rpc.variables.follow.subscribe(view, { onData: setPage });
    return () => subscription.unsubscribe();
  }, [deckId, scope, open, search, from, count, reveal]);
  return page;
}
