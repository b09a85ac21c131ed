import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { DESKTOP_READY, HOST_REFUSED } from '#shared/desktop-launch';
import { excerpt } from '#shared/errors';
import { printable } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Chromium logs harmless errors too. The fatal line, or else the last, is the one that explains. */
function explanation(lines: string[]): string | undefined {
  const line = lines.find((text) => text.includes('FATAL')) ?? lines.findLast((text) => text.trim() !== '');
  return line && excerpt(line.replace(/^\[.*?\] /, '').trim(), 300).replace(/\.$/, '');
}

/** Runs the desktop app to its end, and gives its exit code. Throws if Electron died before it showed a window. */
export async function runDesktop(electron: string, args: string[]): Promise<number> {
  const child = spawn(electron, args, {
    // Editors built on Electron leave this set in their terminals, and it turns Electron into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'pipe', 'pipe'],
    // Out of the terminal's reach, so that Ctrl+C arrives once: a second signal would cut the quit short.
    detached: process.platform !== 'win32',
  });
  const stop = (): void => void (child.killed || child.kill());
  for (const signal of SIGNALS) process.on(signal, stop);

  let ready = false;
  const early: string[] = [];
  createInterface(child.stdout).on('line', (line) => {
    ready ||= line.startsWith(DESKTOP_READY);
    if (line) console.log(printable(line));
  });
  createInterface(child.stderr).on('line', (line) =>
    ready ? console.error(printable(line)) : early.push(line),
  );

  // A browser that the app opened may hold the pipes for long after, so a started app's exit is enough.
  child.on('exit', () => ready && [child.stdout, child.stderr].forEach((pipe) => pipe.destroy()));
  await once(child, 'close').finally(() => SIGNALS.forEach((signal) => process.off(signal, stop)));

  const { exitCode, signalCode } = child;
  if (child.killed) return 0;
  if (ready) {
    if (exitCode !== 0)
      console.error(`The desktop app ended unexpectedly (${signalCode ?? `code ${exitCode}`}).`);
    return exitCode ?? 1;
  }
  if (exitCode === 0) {
    console.log('Wiredeck is already open, and was brought to the front.');
    return 0;
  }
  if (exitCode !== HOST_REFUSED)
    throw new Error(explanation(early) ?? `Electron ended at once (${signalCode ?? `code ${exitCode}`})`);
  console.error(printable(early.join('\n')));
  return 1;
}
