import { graphAt } from '#shared/deck/locate';
import { catalogOf } from '#shared/declare/catalog';
import { LIMITS } from '#shared/limits';
import { followDecks, useDecks } from './decks';
import { useHost } from './host';
import { rpc } from './rpc';
import { keepTabs, syncTabs } from './tabs';
import { followTheme } from './theme';

/** Subscriptions start again by themselves when the host comes back, each with a fresh snapshot. */
export function followHost(): void {
  rpc.catalog.follow.subscribe(undefined, {
    onData: (nodes) => useHost.setState({ catalog: catalogOf(nodes) }),
  });
  rpc.settings.follow.subscribe(undefined, { onData: (preferences) => useHost.setState({ preferences }) });
  rpc.connections.follow.subscribe(undefined, { onData: (connections) => useHost.setState({ connections }) });
  rpc.library.follow.subscribe(undefined, { onData: (library) => useHost.setState({ library }) });
  rpc.console.follow.subscribe(undefined, {
    onData: ({ reset, lines }) =>
      useHost.setState((state) => ({
        console: reset ? lines : [...state.console, ...lines].slice(-LIMITS.consoleLines),
      })),
  });
  rpc.decks.list.subscribe(undefined, {
    onData({ decks, recent, show }) {
      const ids = decks.map(({ id }) => id);
      useHost.setState({ decks, recent });
      followDecks(ids);
      syncTabs(ids, show);
    },
  });
  // A group's tab goes when its instance does.
  useDecks.subscribe((decks) =>
    keepTabs(({ deckId, instances }) => {
      const deck = decks[deckId]?.deck;
      return !deck || !!graphAt(deck, instances);
    }),
  );
  followTheme();
}
