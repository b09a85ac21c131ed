import { desktop } from '../desktop';
import type { Command } from './command';
import { useHost } from '../state/host';

const MAC = navigator.userAgent.includes('Mac');

/** A browser keeps these for itself. A command that has one also has another that works there. */
const RESERVED = new Set([
  'Ctrl+N',
  'Ctrl+Shift+N',
  'Ctrl+T',
  'Ctrl+Shift+T',
  'Ctrl+W',
  'Ctrl+Shift+W',
  'Ctrl+Q',
  'Ctrl+Tab',
  'Ctrl+Shift+Tab',
]);

const NAMES = new Map([
  [',', 'Comma'],
  [' ', 'Space'],
  ['+', 'Plus'],
  ['-', 'Minus'],
]);

export const isReserved = (shortcut: string): boolean => !desktop && RESERVED.has(shortcut);

/** Gives `undefined` for a modifier on its own. */
export function shortcutOf(
  event: Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>,
): string | undefined {
  if (['Control', 'Shift', 'Alt', 'Meta', 'AltGraph'].includes(event.key)) return undefined;
  // With Option on a Mac, or on a Cyrillic layout, the letter that is meant is the one printed on the key.
  // Dvorak has punctuation where those letters are, and means it.
  const place = /^[!-~]$/.test(event.key) ? /^Digit(.)$/ : /^(?:Key|Digit)(.)$/;
  const printed = place.exec(event.code)?.[1];
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : printed;
  const key = NAMES.get(event.key) ?? letter ?? event.key.replace(/^Arrow/, '');
  return [
    (event.ctrlKey || event.metaKey) && 'Ctrl',
    event.altKey && 'Alt',
    event.shiftKey && key !== 'Plus' && 'Shift',
    key,
  ]
    .filter(Boolean)
    .join('+');
}

export function shortcutsOf(command: Command): string[] {
  return useHost.getState().preferences?.shortcuts[command.id] ?? command.keys ?? [];
}

export function formatShortcut(shortcut: string): string {
  return MAC ? shortcut.replace('Ctrl', 'Cmd').replace('Alt', 'Option') : shortcut;
}

/** The first of a command's shortcuts that works here. */
export function shortcutLabel(command: Command): string {
  return formatShortcut(shortcutsOf(command).find((shortcut) => !isReserved(shortcut)) ?? '');
}
