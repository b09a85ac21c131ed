import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { fail, TO_STDERR } from '../../scripts/tools.js';

const FOLDER = fileURLToPath(new URL('../peer/', import.meta.url));

export const requirePeer = createRequire(FOLDER);

/** Installs Node-RED and the load generator, and gives Node-RED's name and version. */
export function ensurePeer() {
  if (!existsSync(`${FOLDER}node_modules/.package-lock.json`)) {
    const { status } = spawnSync('npm ci --no-audit --no-fund --loglevel=error', {
      cwd: FOLDER,
      shell: true,
      stdio: TO_STDERR,
    });
    if (status !== 0) fail('Node-RED could not be installed; npm says why above.');
  }
  return `Node-RED ${requirePeer('node-red/package.json').version}`;
}
