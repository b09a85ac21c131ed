import { ensureBuilt } from './bundle.js';

ensureBuilt();
// npm moves to the project's folder, but a deck's path is meant from where the user is.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../out/main/cli.js');
