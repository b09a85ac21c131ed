// Watches the keyboard for the host, which sends it the hotkeys to look for. Only those ever leave this process.

/** A key that is held repeats sooner than this. After longer, its release was missed, as behind a lock screen. */
const REPEATS_WITHIN_MS = 2_500;
/** The hook adds these bits to the number pad's keys while Num Lock is off. */
const NUM_LOCK_OFF = 0xee00;

let wanted = [];
/** When each key of a hotkey was last seen down. */
const held = new Map();

process.on('message', (hotkeys) => (wanted = hotkeys));
// An orderly exit would wait for the hook's thread, which may never answer.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

try {
  const { uIOhook, UiohookKey } = await import('uiohook-napi');
  const names = new Map(Object.entries(UiohookKey).map(([name, code]) => [code, name]));
  const nameOf = (code) => names.get((code & NUM_LOCK_OFF) === NUM_LOCK_OFF ? code & 0xff : code);

  uIOhook.on('keyup', ({ keycode }) => held.delete(nameOf(keycode)));
  uIOhook.on('keydown', ({ keycode, ctrlKey, altKey, shiftKey, metaKey }) => {
    const key = nameOf(keycode);
    if (!wanted.some((hotkey) => hotkey.split('+').at(-1) === key)) return;
    const repeats = performance.now() - (held.get(key) ?? -Infinity) < REPEATS_WITHIN_MS;
    held.set(key, performance.now());
    const modifiers = [ctrlKey && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', metaKey && 'Meta'];
    const pressed = [...modifiers.filter(Boolean), key].join('+');
    if (!repeats && wanted.includes(pressed)) process.send({ pressed });
  });
  uIOhook.start();
  process.send({ ready: true });
} catch (error) {
  process.send({ failed: error.message });
}
