import type { ReactNode } from 'react';
import { Group, Panel, Separator, useDefaultLayout } from 'react-resizable-panels';

interface SplitProps {
  /** Names the divider, and the sizes that are remembered. */
  name: string;
  orientation: 'horizontal' | 'vertical';
  /** The panel beside or below the main one, if it is open. */
  side: ReactNode;
  size: number;
  minSize: number;
  children: ReactNode;
}

export function Split({ name, orientation, side, size, minSize, children }: SplitProps): ReactNode {
  const [mainId, sideId] = [`${name}-main`, `${name}-side`];
  const { defaultLayout, onLayoutChanged } = useDefaultLayout({
    id: name,
    panelIds: side ? [mainId, sideId] : [mainId],
    storage: localStorage,
    onlySaveAfterUserInteractions: true,
  });
  return (
    <Group {...{ orientation, defaultLayout, onLayoutChanged }}>
      <Panel id={mainId} minSize={160}>
        {children}
      </Panel>
      {side && <Separator className="divider" aria-label={`Resize the ${name}`} />}
      {side && (
        <Panel id={sideId} defaultSize={size} minSize={minSize} groupResizeBehavior="preserve-pixel-size">
          {side}
        </Panel>
      )}
    </Group>
  );
}
