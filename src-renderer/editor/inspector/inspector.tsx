import type { ReactNode } from 'react';
import { Stage } from '../canvas/stage';
import type { Current } from '../state/current';
import { Empty } from '../widgets/notice';
import { DeckInspector } from './deck-inspector';
import { NodeInspector } from './node-inspector';

export function Inspector({ current }: { current: Current }): ReactNode {
  const [node, ...others] = current.selected;
  return (
    <aside
      className="inspector"
      aria-label="Inspector"
      onKeyDown={({ key }) => key === 'Escape' && Stage.active?.element.focus()}
    >
      {!node && <DeckInspector key={current.tab.key} current={current} />}
      {node && others.length === 0 && (
        <NodeInspector key={current.tab.key + node.id} current={current} node={node} />
      )}
      {others.length > 0 && (
        <Empty>{others.length + 1} nodes are selected. Select one to see its values.</Empty>
      )}
    </aside>
  );
}
