import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const onPath = ['chromium-headless-shell', 'chromium'].flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
);

/** Absent when there is no Chromium, in which case the browser tests are skipped. */
export const executablePath = [process.env.WIREDECK_CHROMIUM, ...onPath].find(
  (path) => path && existsSync(path),
);
