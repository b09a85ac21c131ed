import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// These scripts run before anything is installed, so they use Node alone.
export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** For work on the way to a command, whose own output may be read by a program. */
export const TO_STDERR = ['ignore', 2, 2];

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Runs a package's command and says whether it succeeded. It needs no shell, so it is the same on Windows. */
export function runTool(name, command, args, stdio = 'inherit') {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = readJson(folder, 'package.json');
  const script = join(folder, typeof bin === 'string' ? bin : bin[command]);
  return spawnSync(process.execPath, [script, ...args], { cwd: ROOT, stdio }).status === 0;
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}
