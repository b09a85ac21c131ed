import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { showDock, viewCommands } from '../commands/view';
import { CommandButton } from '../shell/command-button';
import { useCurrent } from '../state/current';
import { useLayout, type DockTab } from '../state/ui';
import { Empty } from '../widgets/notice';
import { Console } from './console';
import { Variables } from './variables';

const TABS: [DockTab, string][] = [
  ['console', 'Console'],
  ['variables', 'Variables'],
];

export function Dock(): ReactNode {
  const active = useLayout(({ dockTab }) => dockTab);
  const current = useCurrent();
  return (
    <Tabs.Root
      className="dock"
      role="region"
      aria-label="Dock"
      value={active}
      onValueChange={(value) => TABS.forEach(([tab]) => tab === value && showDock(tab))}
    >
      <div className="dock-head">
        <Tabs.List className="tab-list">
          {TABS.map(([tab, title]) => (
            <Tabs.Trigger key={tab} value={tab}>
              {title}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <CommandButton command={viewCommands.dock} icon="ChevronDown" />
      </div>
      <Tabs.Content value="console" tabIndex={-1}>
        <Console />
      </Tabs.Content>
      <Tabs.Content value="variables" tabIndex={-1}>
        {current ? (
          <Variables key={current.deckId} current={current} />
        ) : (
          <Empty>Open a deck to see its variables.</Empty>
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}
