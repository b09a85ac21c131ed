import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// These scripts run before anything is installed, so they use Node alone.
export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** For work on the way to a command, whose own output may be read by a program. */
export const TO_STDERR = ['ignore', 2, 2];

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Running it with Node needs no shell, so it is the same on Windows. */
function scriptOf(name, command) {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = readJson(folder, 'package.json');
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}

/** Runs a package's command and says whether it succeeded. */
export function runTool(name, command, args, stdio = 'inherit') {
  return spawnSync(process.execPath, [scriptOf(name, command), ...args], { cwd: ROOT, stdio }).status === 0;
}

/** The same in the background and at the lowest priority, keeping what it prints. */
export function captureTool(name, command, args) {
  return new Promise((resolve) => {
    const options = { cwd: ROOT, maxBuffer: Infinity };
    const { pid } = execFile(
      process.execPath,
      [scriptOf(name, command), ...args],
      options,
      (error, stdout, stderr) => resolve({ passed: !error, output: stdout + stderr }),
    );
    if (pid) setPriority(pid, constants.priority.PRIORITY_LOW);
  });
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}
