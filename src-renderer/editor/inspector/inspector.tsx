import type { ReactNode } from 'react';
import { isGroupEdge } from '#shared/deck/schema';
import type { Current } from '../state/current';
import { Appearance } from './appearance';
import { DeckInspector } from './deck-inspector';
import { NodeInspector } from './node-inspector';
import { InspectorHead } from './section';

export function Inspector({ current }: { current: Current }): ReactNode {
  const { selected, tab } = current;
  const [node] = selected;
  if (selected.length > 1) {
    return (
      <div className="inspector">
        <InspectorHead category="Layout" icon="Layers" title={`${selected.length} nodes`} />
        <Appearance current={current} />
      </div>
    );
  }
  return (
    <div className="inspector" key={tab.key + node?.id}>
      {node && !isGroupEdge(node) ? (
        <NodeInspector current={current} node={node} />
      ) : (
        <DeckInspector current={current} />
      )}
    </div>
  );
}
