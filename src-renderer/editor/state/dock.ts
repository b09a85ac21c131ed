import { useHost } from './host';
import { useLayout } from './ui';

/** With no deck and no console line the dock has nothing to say, so it has a switch of its own then. */
const switchFor = (host: ReturnType<typeof useHost.getState>): 'dock' | 'idleDock' =>
  host.decks?.length === 0 && host.console.length === 0 ? 'idleDock' : 'dock';

export function useDockShown(): boolean {
  const key = useHost(switchFor);
  return useLayout((layout) => layout[key]);
}

/** Leaving `shown` out turns it over. */
export function switchDock(shown?: boolean): void {
  const key = switchFor(useHost.getState());
  useLayout.setState((layout) => ({ ...layout, [key]: shown ?? !layout[key] }));
}
