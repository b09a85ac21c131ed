import { spawnSync } from 'node:child_process';
import { fail, readJson, ROOT, TO_STDERR } from './tools.js';

function installedVersion(root, path) {
  try {
    return readJson(root, path, 'package.json').version;
  } catch {
    return undefined;
  }
}

/** The lock file's packages that are absent, or there in another version. */
export function missingPackages(root = ROOT) {
  return Object.entries(readJson(root, 'package-lock.json').packages)
    .filter(([path, { version, optional }]) => {
      const installed = installedVersion(root, path);
      // Most optional packages are binaries for other systems.
      return path !== '' && installed !== version && !(optional && installed === undefined);
    })
    .map(([path]) => path);
}

function checkNode() {
  const oldest = readJson(ROOT, 'package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0)
    fail(`Wiredeck needs Node ${oldest} or newer, and this is ${process.versions.node}.`);
}

export function ensureInstalled() {
  checkNode();
  if (missingPackages().length === 0) return;
  console.error('Installing the packages that Wiredeck needs…');
  // On Windows, npm is a batch file, which only a shell can start.
  const { status } = spawnSync(
    'npm install --global=false --include=dev --no-save --no-audit --no-fund --loglevel=error',
    {
      cwd: ROOT,
      shell: true,
      stdio: TO_STDERR,
    },
  );
  if (status !== 0) fail('The packages could not be installed; npm says why above.');
}
