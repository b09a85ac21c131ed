import type { ReactNode } from 'react';
import { Canvas } from '../canvas/canvas';
import { editCommands } from '../commands/edit';
import { fileCommands } from '../commands/file';
import { runCommand } from '../commands/run-command';
import { shortcutLabel } from '../commands/shortcuts';
import { viewCommands } from '../commands/view';
import { useSummary, type Current } from '../state/current';
import { Button } from '../widgets/buttons';
import { CommandButton } from './command-button';

/** The canvas, and the controls that float over it. */
export function DeckView({ current }: { current: Current }): ReactNode {
  const deck = useSummary(current.deckId);
  return (
    <div className="stage">
      <Canvas key={current.tab.key} current={current} />
      {current.graph.nodes.length === 0 && (
        <div className="stage-hint">
          <strong>This deck is empty</strong>
          <span>
            Right-click or press <kbd>{shortcutLabel(editCommands.add)}</kbd> to add a node. Start with a
            trigger, such as Button or Command.
          </span>
        </div>
      )}
      <div className="stage-tools" data-corner="top-left">
        <Button icon="Plus" tone="quiet" onClick={() => runCommand(editCommands.add)}>
          Add node
        </Button>
        <CommandButton command={editCommands.undo} disabled={!deck?.canUndo} />
        <CommandButton command={editCommands.redo} disabled={!deck?.canRedo} />
      </div>
      <div className="stage-tools" data-corner="top-right">
        <span className="run-state" role="status">
          <i className="dot" data-tone={deck?.running ? 'success' : 'warning'} />
          {deck?.running ? 'Live' : 'Stopped'}
        </span>
        <Button
          icon={deck?.running ? 'Square' : 'Play'}
          tone={deck?.running ? 'quiet' : 'primary'}
          onClick={() => runCommand(fileCommands.toggleRunning)}
        >
          {deck?.running ? 'Stop' : 'Start'}
        </Button>
      </div>
      <div className="stage-tools" data-corner="bottom-left">
        <CommandButton command={viewCommands.zoomOut} />
        <CommandButton command={viewCommands.zoomIn} />
        <CommandButton command={viewCommands.fit} />
      </div>
    </div>
  );
}
