import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactNode } from 'react';
import { lookOf } from '../canvas/node-face';
import { Stage } from '../canvas/stage';
import type { Current } from '../state/current';
import { select } from '../state/tabs';
import { FamilyIcon } from '../widgets/family';
import { Section } from './section';

const ROW_HEIGHT = 30;

function show(id: string): void {
  select([id]);
  Stage.active?.reveal([id]);
  Stage.active?.element.focus();
}

export function NodeList({ current }: { current: Current }): ReactNode {
  const { nodes } = current.graph;
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: nodes.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  return (
    <Section title={`Nodes (${nodes.length})`}>
      {nodes.length === 0 && <p className="hint">None yet. Right-click the canvas to add one.</p>}
      <div className="node-list" ref={scroller}>
        <div style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const node = nodes[index];
            if (!node) return null;
            const look = lookOf(node, current);
            return (
              <button
                key={node.id}
                type="button"
                className="list-row virtual"
                style={{ top: start }}
                onClick={() => show(node.id)}
              >
                <FamilyIcon {...look} />
                <span>{look.title}</span>
                <small>{node.id}</small>
              </button>
            );
          })}
        </div>
      </div>
    </Section>
  );
}
