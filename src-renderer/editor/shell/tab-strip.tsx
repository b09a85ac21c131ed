import type { ReactNode } from 'react';
import { closeTab, fileCommands } from '../commands/file';
import { useSummary } from '../state/current';
import { closeRecords, showRecords, showTab, useTabs, type Tab } from '../state/tabs';
import { attempt } from '../state/toasts';
import { IconButton } from '../widgets/buttons';
import { Icon, NamedIcon } from '../widgets/icon';
import { CommandButton } from './command-button';
import { nodeAt } from '#shared/deck/locate';
import { titleOf } from '#shared/deck/ports';
import { useDecks } from '../state/decks';
import { useHost } from '../state/host';

function TabButton({ tab, active }: { tab: Tab; active: boolean }): ReactNode {
  const deck = useSummary(tab.deckId);
  const catalog = useHost((host) => host.catalog);
  const group = useDecks((decks) => {
    const data = decks[tab.deckId]?.deck;
    const node = data && nodeAt(data, tab.instances.join('/'));
    return node && catalog && titleOf(node, { deck: data, catalog });
  });
  const description = useDecks((decks) => decks[tab.deckId]?.deck?.description);
  const icon = useDecks((decks) => decks[tab.deckId]?.deck?.icon);
  if (!deck) return null;
  const name = group ?? deck.name;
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
        title={[description, deck.path].filter(Boolean).join('\n')}
        onClick={() => showTab(tab.deckId, tab.instances)}
      >
        {group ? (
          <Icon name="Group" size={13} />
        ) : (
          <span data-tone={deck.running ? 'success' : undefined} title={deck.running ? 'Running' : 'Stopped'}>
            <Icon name={deck.running ? 'Play' : 'Square'} size={10} />
          </span>
        )}
        {icon && !group && <NamedIcon name={icon} size={13} />}
        <span className="tab-name">{name}</span>
        {deck.locked && !group && <Icon name="Lock" size={11} />}
        {deck.unsaved && !group && (
          <i className="dot" role="img" aria-label="unsaved" title="Has unsaved edits" />
        )}
      </button>
      <IconButton icon="X" label={`Close ${name}`} onClick={close} />
    </div>
  );
}

function RecordsTab({ active }: { active: boolean }): ReactNode {
  return (
    <div className="tab" data-active={active} onAuxClick={({ button }) => button === 1 && closeRecords()}>
      <button type="button" aria-current={active} onClick={showRecords}>
        <Icon name="Table2" size={13} />
        <span className="tab-name">Records</span>
      </button>
      <IconButton icon="X" label="Close Records" onClick={closeRecords} />
    </div>
  );
}

export function TabStrip(): ReactNode {
  const { tabs, active, records } = useTabs();
  return (
    <nav className="tab-strip" aria-label="Open decks">
      <div className="tab-scroll">
        {tabs.map((tab) => (
          <TabButton key={tab.key} tab={tab} active={tab.key === active && records !== 'shown'} />
        ))}
        {records !== 'closed' && <RecordsTab active={records === 'shown'} />}
      </div>
      <CommandButton command={fileCommands.create} icon="Plus" />
    </nav>
  );
}
