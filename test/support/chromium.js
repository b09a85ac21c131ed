import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));

/** Absent when there is no Chromium, in which case the browser tests are skipped. */
export const executablePath = [process.env.WIREDECK_CHROMIUM, ...onPath].find(
  (path) => path && existsSync(path),
);
