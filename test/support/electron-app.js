import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createTRPCClient, createWSClient, wsLink } from '@trpc/client';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { Tokens } from '#main/host/api/tokens';
import { scratchFolder } from './host';

export const APP = fileURLToPath(new URL('../..', import.meta.url));
export const ELECTRON_MAIN = fileURLToPath(new URL('electron-main.js', import.meta.url));

/** Runs Node with no keychain, no display and no way to download Electron. The process ends with the test. */
export function runNode(args, { env, cwd } = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    env: {
      ...process.env,
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      DISPLAY: undefined,
      WAYLAND_DISPLAY: undefined,
      BROWSER: 'none',
      ELECTRON_RUN_AS_NODE: undefined,
      ELECTRON_SKIP_BINARY_DOWNLOAD: '1',
      ...env,
    },
  });
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (text[name] += chunk));
  const exited = once(child, 'close').then(([code]) => code);
  const stop = () => (child.kill(), exited);
  onTestFinished(stop);

  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(text.stdout) && resolve(pattern.exec(text.stdout));
      child.stdout.on('data', look);
      look();
      exited.then(() => reject(new Error(`It ended first:\n${text.stdout}${text.stderr}`)));
    });
  return { child, text, exited, stop, printed };
}

/** The calls that the editor at this address makes. */
export function editorRpc(url) {
  const { host, hash } = new URL(url);
  const client = createWSClient({
    url: `ws://${host}/rpc?${hash.slice(1)}`,
    WebSocket,
    lazy: { enabled: true, closeMs: 0 },
  });
  onTestFinished(() => client.close());
  return createTRPCClient({ links: [wsLink({ client })] });
}

/** The first thing that a subscription sends. */
export function snapshot(feed) {
  return new Promise((resolve, onError) => {
    const subscription = feed.subscribe(undefined, {
      onData: (data) => (resolve(data), subscription.unsubscribe()),
      onError,
    });
  });
}

/** Approves the open decks, as the user of a deck that the test wrote would. */
export async function allowDecks({ origin, data }) {
  const rpc = editorRpc(`${origin}/#token=${new Tokens(data).of('editor')}`);
  for (const { id: deckId, awaitsReview } of (await snapshot(rpc.decks.list)).decks)
    if (awaitsReview) await rpc.trust.approve.mutate({ deckId, terms: [{}] });
}

/** Launches the built desktop entry on the stand-in. */
export function launchDesktop({ data, args = [], ...options }) {
  return runNode([ELECTRON_MAIN, APP, `--data=${data}`, '--port=0', ...args], options);
}

/** Also waits for its window. `inside(act, ...args)` runs `act` in the app, with the stand-in's exports. */
export async function openDesktop({ data = scratchFolder(), ...options } = {}) {
  const app = launchDesktop({ data, ...options });
  const [, origin] = await app.printed(/^Wiredeck is open at (\S+)\n/m);
  let lastId = 0;
  const inside = (act, ...args) =>
    new Promise((resolve, reject) => {
      const id = ++lastId;
      app.child.on('message', function hear(reply) {
        if (reply.id !== id) return;
        app.child.off('message', hear);
        if (reply.error) reject(new Error(reply.error));
        else resolve(reply.value);
      });
      app.child.send({ id, source: String(act), args });
      app.exited.then(() => resolve());
    });
  const url = await inside(({ window }) => window.url);
  return { ...app, data, origin, url, inside, rpc: editorRpc(url) };
}
