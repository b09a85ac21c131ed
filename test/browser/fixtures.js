import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { executablePath } from '../support/chromium.js';
import { serve } from '../support/serve.js';
import { Editor } from './editor.js';

export { expect };

export const test = base.extend({
  launchOptions: [{ executablePath }, { scope: 'worker' }],

  // Automatic fixtures come first, so this skips a test before a browser is asked for.
  needsChromium: [
    async ({ browserName }, use, testInfo) => {
      testInfo.skip(!executablePath, `${browserName} is not installed`);
      await use();
    },
    { auto: true },
  ],

  folder: async ({ browserName }, use) => {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), `wiredeck-${browserName}-`)));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },

  /** The built `wiredeck serve`, with a home folder of its own. */
  host: async ({ folder }, use) => {
    let running;
    let options;
    const host = {
      data: join(folder, 'data'),
      async start(given = {}) {
        options = { data: host.data, ...given, env: { HOME: folder, ...given.env } };
        running = await serve(options);
        return Object.assign(host, { url: running.url, origin: running.origin, output: running.output });
      },
      stop: () => running.stop(),
      async restart(signal) {
        await running.stop(signal);
        running = await serve({ ...options, port: running.port });
      },
    };
    await use(host);
    await running?.stop();
  },

  /** Any error in the page fails the test. */
  editor: async ({ page, host, folder }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.stack));
    page.on(
      'console',
      (message) => /Content.Security.Policy|script-src/i.test(message.text()) && errors.push(message.text()),
    );
    const editor = new Editor(page);
    editor.launch = async ({ deck, ...options } = {}) => {
      const file = join(folder, 'test.deck');
      if (deck)
        writeFileSync(
          file,
          JSON.stringify({ format: 'wiredeck', version: 1, name: 'Test', wires: [], ...deck }),
        );
      await host.start({ decks: deck ? [file] : [], ...options });
      await page.goto(host.url);
      await expect(
        deck ? editor.canvas : page.getByRole('heading', { name: 'Welcome to Wiredeck' }),
      ).toBeVisible();
      return file;
    };
    await use(editor);
    expect(errors).toEqual([]);
  },
});
