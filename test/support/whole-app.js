import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { deckOf } from './decks';
import { APP, allowDecks, editorRpc, snapshot } from './electron-app';
import { scratchFolder, writeDeck } from './host';

const PLUGIN = `import { definePlugin, defineValue, text } from 'wiredeck/plugin';
const word = defineValue({
  type: 'plugin.probe.word', title: 'Word', description: 'Gives a word.', category: 'Probe', icon: 'Box',
  inputs: {}, outputs: { word: text({ label: 'Word' }) }, compute: () => ({ word: 'from a plugin' }),
});
export default definePlugin({ api: 1, id: 'probe', title: 'Probe', description: 'A word.', nodes: [word] });`;

const PAGES = { editor: '/', overlay: '/overlay/', remote: '/remote/', forms: '/form/any' };

const decksIn = (folder) =>
  readdirSync(join(APP, folder), { recursive: true }).filter((path) => path.endsWith('.deck'));

async function expectPages(origin) {
  for (const [name, path] of Object.entries(PAGES)) {
    const html = await (await fetch(origin + path)).text();
    expect(html).toContain(`assets/${name}-`);
    for (const [, address] of html.matchAll(/(?:src|href)="([^"]*assets\/[^"]+)"/g)) {
      const response = await fetch(new URL(address, origin + path));
      expect([address, response.status]).toEqual([address, 200]);
      await response.arrayBuffer();
    }
  }
}

/** Uses each part of a running app that depends on where its files are. `url` is the editor's address. */
export async function expectWholeApp({ url, data }) {
  const { origin } = new URL(url);
  const rpc = editorRpc(url);
  await expectPages(origin);

  expect(await rpc.decks.examples.query()).toHaveLength(decksIn('examples').length);
  await expect
    .poll(async () => (await snapshot(rpc.library.follow)).entries)
    .toHaveLength(decksIn('library_groups').length);

  mkdirSync(join(data, 'plugins'), { recursive: true });
  writeFileSync(join(data, 'plugins', 'probe.mjs'), PLUGIN);
  await rpc.plugins.switch.mutate({ name: 'probe.mjs', on: true });
  const nodes = {
    onCode: ['api.message', { action: 'code' }],
    code: ['code.action', { code: 'message.product = 6 * 7; return { message };' }],
    product: ['api.respond', { body: '{product} from the sandbox' }],
    onPlugin: ['api.message', { action: 'plugin' }],
    probe: ['plugin.probe.word', {}],
    word: ['api.respond', {}],
  };
  const wires = [
    'onCode.out > code.in',
    'code.out > product.in',
    'onPlugin.out > word.in',
    'probe.word > word.body',
  ];
  await rpc.decks.open.mutate({ path: writeDeck(scratchFolder(), deckOf(nodes, wires)) });
  await allowDecks({ origin, data });
  const answerTo = async (action) => (await fetch(`${origin}/?action=${action}`)).text();
  expect(await answerTo('code')).toBe('42 from the sandbox');
  expect(await answerTo('plugin')).toBe('from a plugin');

  const file = join(scratchFolder(), 'all.wdbackup');
  await rpc.backups.save.mutate({ file });
  expect(statSync(file).size).toBeGreaterThan(0);
}
