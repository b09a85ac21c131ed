import { execFileSync, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../test/support/real-obs.js';
import { BIN } from '../../test/support/serve.js';
import { requirePeer } from './peer.js';

const SCRATCH = mkdtempSync(join(tmpdir(), 'wiredeck-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

export const scratch = () => mkdtempSync(join(SCRATCH, 'part-'));

export function writeJson(folder, name, data) {
  writeFileSync(join(folder, name), JSON.stringify(data));
  return join(folder, name);
}

export const median = (values) => percentile(values, 0.5);
export const percentile = (values, part) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * part)];

/** Takes turns between the contestants, so that a slow minute hits all alike. Gives each one's results. */
export async function inTurns(rounds, contestants) {
  const results = contestants.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, contestant] of contestants.entries()) results[index].push(await contestant());
  return results;
}

/** Runs a script of `workers/` in a process of its own, and gives the one message that it sends. */
export async function inWorker(name, options) {
  const script = fileURLToPath(new URL(`../workers/${name}.js`, import.meta.url));
  const child = fork(script, [JSON.stringify(options)], { execArgv: ['--expose-gc', ...process.execArgv] });
  let result;
  child.on('message', (message) => (result = message));
  const [status] = await once(child, 'close');
  if (result === undefined) throw new Error(`${name} ended with status ${status}, and no result.`);
  return result;
}

/** Starts Node with these arguments, and resolves when its output matches `ready`. */
export async function startProgram(words, ready, env) {
  const began = performance.now();
  const child = spawn(process.execPath, words, {
    env: { ...process.env, DBUS_SESSION_BUS_ADDRESS: 'disabled:', ...env },
  });
  const exited = once(child, 'exit');
  let output = '';
  const match = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => {
        const found = ready.exec((output += chunk));
        if (found) resolve(found);
      });
    exited.then(() => reject(new Error(output)));
  });
  return {
    match,
    milliseconds: performance.now() - began,
    megabytes: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024,
    async stop() {
      child.kill();
      await exited;
    },
  };
}

export async function startWiredeck(deck, { folder = scratch(), env } = {}) {
  const words = [
    BIN,
    'serve',
    writeJson(folder, 'bench.deck', deck),
    '--data',
    join(folder, 'data'),
    '--port',
    '0',
  ];
  const program = await startProgram([...process.execArgv, ...words], /Wiredeck is ready at (\S+)\n/, env);
  return { ...program, url: program.match[1], origin: new URL(program.match[1]).origin };
}

/** As its own command starts it, with its default settings but for the address, and no telemetry. */
export async function startNodeRed(flow, { folder = scratch() } = {}) {
  const port = await freePort();
  const words = ['--userDir', folder, '--port', String(port), '-D', 'uiHost=127.0.0.1', '--no-telemetry'];
  const file = writeJson(folder, 'flows.json', flow);
  const program = await startProgram(
    [requirePeer.resolve('node-red/red.js'), ...words, file],
    /Started flows/,
  );
  return { ...program, origin: `http://127.0.0.1:${port}` };
}
