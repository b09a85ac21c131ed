import { editsSettled } from '../state/editing';

/** The keys that were pressed while a command waited for the host. Undefined while none waits. */
let held: KeyboardEvent[] | undefined;

export const typesCharacter = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean =>
  /^.$/u.test(key) && !ctrlKey && !metaKey && !altKey;

/** Keeps a key for later, if a command is waiting. */
export function holdKey(event: KeyboardEvent): void {
  if (!held || !event.isTrusted) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  // A key that is kept down must not go on acting after it has been let go.
  if (!event.repeat) held.push(event);
}

function replay(event: KeyboardEvent): void {
  const target = document.activeElement ?? document.body;
  if (!target.dispatchEvent(new KeyboardEvent('keydown', event))) return;
  // The browser types nothing for an event that a script made.
  if (!(target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement)) return;
  const { selectionStart: start, selectionEnd: end } = target;
  if (start === null || end === null) return;
  if (typesCharacter(event)) target.setRangeText(event.key, start, end, 'end');
  else if (event.key === 'Backspace')
    target.setRangeText('', start === end ? Math.max(0, start - 1) : start, end, 'end');
  else return;
  target.dispatchEvent(new InputEvent('input', { bubbles: true }));
}

const drawn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/**
 * Holds keys back until the waiting command has run, and then gives them, in order, to whatever has the focus.
 * Otherwise the letters meant for the menu that it opens would reach the canvas, where X deletes.
 */
export async function typeAhead(): Promise<void> {
  if (held) return;
  const keys: KeyboardEvent[] = (held = []);
  for (;;) {
    await editsSettled();
    await drawn();
    const next = keys.shift();
    if (!next) break;
    await editsSettled();
    replay(next);
  }
  held = undefined;
}
