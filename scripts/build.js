import { build } from './bundle.js';
import { ensureInstalled } from './packages.js';
import { writePluginTypes } from './plugin-types.js';

ensureInstalled();
if (build()) await writePluginTypes();
else process.exitCode = 1;
