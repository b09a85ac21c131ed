import { useMemo } from 'react';
import type { ConnectionView } from '#main/host/connections/supervisor';
import { checkDeck, type Problem } from '#shared/deck/check';
import type { Deck } from '#shared/deck/schema';
import type { Catalog } from '#shared/declare/catalog';
import { ANY_CHAT } from '#shared/declare/service';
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
  const isIdle = ({ state }: ConnectionView): boolean => state === 'off' || state === 'failed';
  const noChat = connections.filter(({ chat }) => chat).every(isIdle);
  const idle = [...connections.filter(isIdle), ...(noChat ? [{ id: ANY_CHAT, title: 'Chat' }] : [])];
  const problems = checkDeck(deck, catalog, idle).sort((a, b) => a.severity.localeCompare(b.severity));
  checked.set(deck, { connections, problems });
  return problems;
}

export function useProblems(subject: Subject | undefined): Problem[] {
  const connections = useHost((host) => host.connections);
  return useMemo(() => (subject ? problemsOf(subject, connections) : []), [subject, connections]);
}
