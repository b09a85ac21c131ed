import { useMemo } from 'react';
import type { ConnectionView } from '#main/host/connections/supervisor';
import { PLATFORMS } from '#shared/chat';
import { checkDeck, type Problem } from '#shared/deck/check';
import type { Deck } from '#shared/deck/schema';
import type { Catalog } from '#shared/declare/catalog';
import { ANY_CHAT } from '#shared/declare/service';
import { useFieldProblems } from './field-problems';
import { useHost } from './host';

interface Subject {
  deckId: string;
  deck: Deck;
  catalog: Catalog;
}

const checked = new WeakMap<
  Deck,
  { catalog: Catalog; connections: ConnectionView[]; ofFields?: Problem[]; problems: Problem[] }
>();

/** Errors first. The canvas and the panels all ask, so each version of a deck is checked once. */
export function problemsOf(
  { deckId, deck, catalog }: Subject,
  connections = useHost.getState().connections,
  ofFields = useFieldProblems.getState()[deckId],
): Problem[] {
  const known = checked.get(deck);
  if (known?.catalog === catalog && known.connections === connections && known.ofFields === ofFields)
    return known.problems;
  const isIdle = ({ state }: ConnectionView): boolean => state === 'off' || state === 'failed';
  const noChat = connections.filter(({ id }) => id in PLATFORMS).every(isIdle);
  const idle = [...connections.filter(isIdle), ...(noChat ? [{ id: ANY_CHAT, title: 'Chat' }] : [])];
  const lacking = connections.filter(({ missing }) => missing?.length);
  const problems = [...checkDeck(deck, catalog, idle, lacking), ...(ofFields ?? [])].sort((a, b) =>
    a.severity.localeCompare(b.severity),
  );
  checked.set(deck, { catalog, connections, ofFields, problems });
  return problems;
}

export function useProblems(subject: Subject | undefined): Problem[] {
  const connections = useHost((host) => host.connections);
  const ofFields = useFieldProblems((all) => subject && all[subject.deckId]);
  return useMemo(
    () => (subject ? problemsOf(subject, connections, ofFields) : []),
    [subject, connections, ofFields],
  );
}
