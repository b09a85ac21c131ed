import { connect, notify, useRemote } from './link';

const TOKEN = 'wiredeck.remote';

const NAMES: [RegExp, string][] = [
  [/iPhone/, 'iPhone'],
  [/iPad/, 'iPad'],
  [/Android.*Mobile/, 'Android phone'],
  [/Android/, 'Android tablet'],
];

function resume(): void {
  const token = localStorage.getItem(TOKEN);
  useRemote.setState({ status: token ? 'connecting' : 'unpaired' });
  if (!token) return;
  connect(token, () => {
    // Another tab may have paired again since.
    if (localStorage.getItem(TOKEN) === token) localStorage.removeItem(TOKEN);
    useRemote.setState({ pages: [], forms: [] });
    notify('This device is no longer paired.');
    resume();
  });
}

/** Trades the code for this device's token. If that fails, an earlier pairing stands. */
export async function pair(code: string): Promise<void> {
  const name = NAMES.find(([pattern]) => pattern.test(navigator.userAgent))?.[1] ?? 'Browser';
  try {
    const response = await fetch('/remote/pair', { method: 'POST', body: JSON.stringify({ code, name }) });
    const parse: (text: string) => { token?: string; error?: string } = JSON.parse;
    const { token, error } = parse(await response.text());
    if (token) {
      localStorage.setItem(TOKEN, token);
      useRemote.setState({ notice: undefined });
    } else notify(error ?? response.statusText);
  } catch {
    notify('Cannot reach Wiredeck. Check that this device is on the same network.');
  }
  resume();
}

/** The QR code's link has the code in its fragment. */
export function start(): void {
  const takeCode = (): void => {
    const code = new URLSearchParams(location.hash.slice(1)).get('pair');
    history.replaceState(null, '', location.pathname);
    if (code) void pair(code);
    else resume();
  };
  addEventListener('hashchange', takeCode);
  takeCode();
}
