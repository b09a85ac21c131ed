import { Fragment, type ReactNode } from 'react';
import { nodeAt } from '#shared/deck/locate';
import { titleOf } from '#shared/deck/ports';
import { instanceCount } from '#shared/deck/fragment';
import { useSummary, type Current } from '../state/current';
import { showTab } from '../state/tabs';
import { Icon } from '../widgets/icon';

export function Breadcrumb({ current }: { current: Current }): ReactNode {
  const { deck, deckId, groupId, tab } = current;
  const deckName = useSummary(deckId)?.name;
  if (groupId === undefined) return null;
  const trails = Array.from({ length: tab.instances.length + 1 }, (_, depth) =>
    tab.instances.slice(0, depth),
  );
  const count = instanceCount(deck, groupId);
  return (
    <nav className="breadcrumb" aria-label="Breadcrumb">
      {trails.map((trail) => {
        const node = nodeAt(deck, trail.join('/'));
        return (
          <Fragment key={trail.length}>
            {node && <Icon name="ChevronRight" size={13} />}
            <button
              type="button"
              aria-current={trail.length === tab.instances.length}
              onClick={() => showTab(deckId, trail)}
            >
              {node ? titleOf(node, current) : deckName}
            </button>
          </Fragment>
        );
      })}
      {count > 1 && <span className="hint">Edits change all {count} instances</span>}
    </nav>
  );
}
