import type { ReactNode } from 'react';
import { showDock, viewCommands } from '../commands/view';
import { CommandButton } from '../shell/command-button';
import { useCurrent } from '../state/current';
import { useProblems } from '../state/problems';
import { useLayout } from '../state/ui';
import { Empty } from '../widgets/notice';
import { TabbedPanel } from '../widgets/tabbed-panel';
import { Console } from './console';
import { Points } from './points';
import { Problems } from './problems';
import { Queues } from './queues';
import { Variables } from './variables';

export function Dock(): ReactNode {
  const active = useLayout(({ dockTab }) => dockTab);
  const current = useCurrent();
  const problems = useProblems(current);
  const noDeck = <Empty>Open a deck first.</Empty>;
  const count = problems.length > 0 && (
    <span className="count" data-tone={problems[0]?.severity}>
      {problems.length}
    </span>
  );
  return (
    <section className="dock" aria-label="Dock">
      <TabbedPanel
        active={active}
        onChange={showDock}
        aside={<CommandButton command={viewCommands.dock} icon="ChevronDown" />}
        tabs={[
          { id: 'console', title: 'Console', content: <Console /> },
          {
            id: 'variables',
            title: 'Variables',
            content: current ? <Variables key={current.deckId} current={current} /> : noDeck,
          },
          { id: 'queues', title: 'Queues', content: <Queues /> },
          { id: 'points', title: 'Points', content: <Points /> },
          {
            id: 'problems',
            title: <>Problems {count}</>,
            content: current ? <Problems deckId={current.deckId} problems={problems} /> : noDeck,
          },
        ]}
      />
    </section>
  );
}
