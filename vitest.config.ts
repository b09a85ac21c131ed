import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { build, type Plugin } from 'vite';
import { defineConfig } from 'vitest/config';

const SUFFIX = '?modulePath';

/** electron-vite gives `import path from './worker?modulePath'` a bundle of its own. This does so for Vitest. */
function modulePath(root: string): Plugin {
  return {
    name: 'module-path',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined;
      const outDir = join(root, 'out', 'test', createHash('sha256').update(id).digest('hex').slice(0, 8));
      await build({
        ...{ root, configFile: false, logLevel: 'error' },
        build: {
          ...{ outDir, emptyOutDir: false, target: 'node20', ssr: id.slice(0, -SUFFIX.length) },
          rolldownOptions: { output: { entryFileNames: 'index.js' } },
        },
      });
      return `export default ${JSON.stringify(join(outDir, 'index.js'))};`;
    },
  };
}

export default defineConfig({
  plugins: [modulePath(import.meta.dirname)],
  test: {
    include: ['test/**/*.test.js'],
    // Loading the product again for each file would double the time. So a test puts back what it changes.
    isolate: false,
    unstubEnvs: true,
    // Real OBS stalls now and then on a busy machine.
    retry: process.env.CI ? 1 : 0,
    // The default leaves one core idle, which on a machine with two is half of it.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 10_000, interval: 10 } },
  },
});
