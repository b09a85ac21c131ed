import type { ReactNode } from 'react';
import { closeTab, fileCommands } from '../commands/file';
import { useSummary } from '../state/current';
import { showTab, useTabs, type Tab } from '../state/tabs';
import { attempt } from '../state/toasts';
import { IconButton } from '../widgets/buttons';
import { Icon } from '../widgets/icon';
import { CommandButton } from './command-button';

function TabButton({ tab, active }: { tab: Tab; active: boolean }): ReactNode {
  const deck = useSummary(tab.deckId);
  if (!deck) return null;
  const close = (): void => attempt(closeTab(tab));
  return (
    <div
      className="tab"
      data-active={active}
      ref={(element) => (active ? element?.scrollIntoView({ inline: 'nearest' }) : undefined)}
      onAuxClick={({ button }) => button === 1 && close()}
    >
      <button
        type="button"
        aria-current={active}
        title={deck.path}
        onClick={() => showTab(tab.deckId, tab.instances)}
      >
        <span data-tone={deck.running ? 'success' : undefined} title={deck.running ? 'Running' : 'Stopped'}>
          <Icon name={deck.running ? 'Play' : 'Square'} size={10} />
        </span>
        <span className="tab-name">{deck.name}</span>
        {deck.unsaved && <i className="dot" role="img" aria-label="unsaved" title="Has unsaved edits" />}
      </button>
      <IconButton icon="X" label={`Close ${deck.name}`} onClick={close} />
    </div>
  );
}

export function TabStrip(): ReactNode {
  const { tabs, active } = useTabs();
  return (
    <nav className="tab-strip" aria-label="Open decks">
      <div className="tab-scroll">
        {tabs.map((tab) => (
          <TabButton key={tab.key} tab={tab} active={tab.key === active} />
        ))}
      </div>
      <CommandButton command={fileCommands.create} icon="Plus" />
    </nav>
  );
}
