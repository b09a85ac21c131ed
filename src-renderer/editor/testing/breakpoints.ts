import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { own, without } from '#shared/json';
import { summaryOf } from '../state/current';

/** Nodes' paths, by deck file. They are no part of a deck, so they stay with this editor. */
export const useBreakpoints = create<Record<string, string[]>>()(
  persist(() => ({}), { name: 'breakpoints' }),
);

const keyOf = (deckId: string): string => summaryOf(deckId)?.path ?? deckId;

/** A deck that has just got its first file still has those that were set before. */
export function breakpointsOf(deckId: string): string[] {
  const all = useBreakpoints.getState();
  return own(all, keyOf(deckId)) ?? own(all, deckId) ?? [];
}

export function setBreakpoints(deckId: string, paths: string[]): void {
  const key = keyOf(deckId);
  const others = without(without(useBreakpoints.getState(), deckId), key);
  useBreakpoints.setState(paths.length > 0 ? { ...others, [key]: paths } : others, true);
}
