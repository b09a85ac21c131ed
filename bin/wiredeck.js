#!/usr/bin/env node
import { existsSync } from 'node:fs';

const has = (path) => existsSync(new URL(path, import.meta.url));
const isSubcommand = /^[a-z]+$/.test(process.argv[2] ?? '');

// In a checkout, opening the app brings the build up to date. The other commands may run many at a time,
// so they build only when there is nothing to run.
if (has('../scripts/bundle.js') && !(isSubcommand && has('../out/main/cli.js') && has('../node_modules'))) {
  (await import('../scripts/bundle.js')).ensureBuilt();
}
await import('../out/main/cli.js');
