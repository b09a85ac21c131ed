import { editsSettled, hasPendingEdits } from '../state/editing';
import { attempt } from '../state/toasts';
import type { Command } from './command';

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

/** Quick fingers get ahead of the host, so a command first waits for the edits before it. */
export function runCommand(command: Command): void {
  const run = async (): Promise<unknown> => {
    if (hasPendingEdits()) await editsSettled();
    return isEnabled(command) && command.run();
  };
  attempt(run());
}

/** For a command chosen from a list, which must first close and let go of the focus. */
export function runAfterClosing(command: Command): void {
  setTimeout(() => setTimeout(() => runCommand(command)));
}
