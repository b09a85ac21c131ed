import { create } from 'zustand';
import { rpc } from '../state/rpc';
import { attempt, dismiss, toast, useToasts } from '../state/toasts';

interface Change {
  /** What the host knows it by. */
  ticket: number;
  text?: string;
}

/** This window's changes, the latest last. */
export const useUndo = create<{ changes: Change[] }>(() => ({ changes: [] }));

/** Says what it took back, since that may be in another table. */
export async function undo(change = useUndo.getState().changes.at(-1)): Promise<void> {
  if (!change) return;
  useUndo.setState(({ changes }) => ({ changes: changes.filter((other) => other !== change) }));
  for (const { id, text } of useToasts.getState().toasts) if (text === change.text) dismiss(id);
  await rpc.records.undo.mutate({ ticket: change.ticket });
  toast(change.text ? `Undone: ${change.text}` : 'The edit is undone.');
}

/** With `text`, it also says what happened and offers the way back. */
export function undoable(ticket: number, text?: string): void {
  const change = { ticket, text };
  useUndo.setState(({ changes }) => ({ changes: [...changes, change] }));
  if (text) toast(text, 'info', { label: 'Undo', run: () => attempt(undo(change)) });
}
