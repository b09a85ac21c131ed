import { build } from './bundle.js';
import { ensureInstalled } from './packages.js';

ensureInstalled();
process.exitCode = build() ? 0 : 1;
