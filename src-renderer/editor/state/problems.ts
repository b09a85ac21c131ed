import { useMemo } from 'react';
import type { ConnectionView } from '#main/host/connections/supervisor';
import { checkDeck, type Problem } from '#shared/deck/check';
import type { Deck } from '#shared/deck/schema';
import type { Catalog } from '#shared/declare/catalog';
import { useHost } from './host';

interface Subject {
  deck: Deck;
  catalog: Catalog;
}

const checked = new WeakMap<Deck, { connections: ConnectionView[]; problems: Problem[] }>();

/** Errors first. The canvas and the panels all ask, so each version of a deck is checked once. */
export function problemsOf(
  { deck, catalog }: Subject,
  connections = useHost.getState().connections,
): Problem[] {
  const known = checked.get(deck);
  if (known?.connections === connections) return known.problems;
  const idle = connections.filter(({ state }) => state === 'off' || state === 'failed');
  const problems = checkDeck(deck, catalog, idle).sort((a, b) => a.severity.localeCompare(b.severity));
  checked.set(deck, { connections, problems });
  return problems;
}

export function useProblems(subject: Subject | undefined): Problem[] {
  const connections = useHost((host) => host.connections);
  return useMemo(() => (subject ? problemsOf(subject, connections) : []), [subject, connections]);
}
