import { create } from 'zustand';
import type { Problem } from '#shared/deck/check';
import { sameJson, without } from '#shared/json';
import { useDecks } from './decks';
import { useHost } from './host';
import { rpc } from './rpc';

/** By deck: fields that cannot arrive, bad patterns and the like. Only the host can tell, since it takes the nodes' own code. */
export const useFieldProblems = create<Record<string, Problem[]>>(() => ({}));

const asking = new Set<string>();
const outdated = new Set<string>();

/** One question at a time for each deck, so that quick edits do not queue up checks of old versions. */
async function refresh(deckId: string): Promise<void> {
  if (asking.has(deckId)) return void outdated.add(deckId);
  asking.add(deckId);
  const problems = await rpc.fields.problems.query({ deckId }).catch(() => []);
  asking.delete(deckId);
  const askAgain = outdated.delete(deckId);
  if (!useDecks.getState()[deckId]?.deck)
    return useFieldProblems.setState((all) => without(all, deckId), true);
  if (!sameJson(problems, useFieldProblems.getState()[deckId] ?? []))
    useFieldProblems.setState({ [deckId]: problems });
  if (askAgain) await refresh(deckId);
}

/** For a change outside the decks, such as a new credential. */
export function refreshFieldProblems(): void {
  for (const id of Object.keys(useDecks.getState())) void refresh(id);
}

export function followFieldProblems(): void {
  useDecks.subscribe((now, before) => {
    for (const id of Object.keys({ ...before, ...now }))
      if (now[id]?.deck !== before[id]?.deck) void refresh(id);
  });
  useHost.subscribe((now, before) => {
    const states = [now, before].map(({ connections }) => connections.map(({ state }) => state));
    if (!sameJson(states[0], states[1])) refreshFieldProblems();
  });
  rpc.records.schemas.subscribe(undefined, { onData: refreshFieldProblems });
}
