// npm runs this before it packs the project, links it, or installs it from git, which may be twice in a row.
import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, STAMP } from './bundle.js';
import { writePluginTypes } from './plugin-types.js';
import { fail, ROOT } from './tools.js';

const { npm_command: command, INIT_CWD: startedIn = ROOT } = process.env;
const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm passes --global on to its own install in the clone, which then leaves a link to a folder that it deletes.
if (process.env.npm_config_global === 'true' && process.env._PACOTE_NO_PREPARE_)
  fail('npm cannot build a git URL with --global. Run "npm pack URL", and install the file that it writes.');

// It also runs when a checkout gets its packages. That needs no build: whatever uses one makes it.
const onlyPackages = ['install', 'ci'].includes(command) && realpathSync(startedIn) === realpathSync(ROOT);

if (!onlyPackages) {
  ensureBuilt();
  if (timeOf(join(ROOT, 'out', 'types', 'plugin.d.ts')) < timeOf(STAMP)) await writePluginTypes();
}
