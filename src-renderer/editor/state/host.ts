import { create } from 'zustand';
import type { ConnectionView } from '#main/host/connections/supervisor';
import type { DeckSummary } from '#main/host/decks/open-deck';
import type { Preferences } from '#main/host/settings';
import type { ConsoleLine } from '#shared/activity';
import type { Catalog } from '#shared/declare/catalog';

interface HostState {
  catalog?: Catalog;
  preferences?: Preferences;
  decks?: DeckSummary[];
  recent: string[];
  connections: ConnectionView[];
  console: ConsoleLine[];
}

/** The page's copy of what the host owns. Only subscriptions write to it. */
export const useHost = create<HostState>(() => ({ recent: [], connections: [], console: [] }));
