import { chromium } from '@playwright/test';
import { executablePath } from '../../test/support/chromium.js';
import { deckOf } from './work.js';

const [COLUMN, ROW] = [300, 220];

/** Automations of ten nodes side by side: the usual chain, from the action `Work N` to a response. */
export function largeDeck(size) {
  const across = Math.round(Math.sqrt(size) / 10);
  const chains = Array.from({ length: size / 10 }, (_, n) => {
    const { nodes, wires } = deckOf({ trigger: ['api.message', { action: `Work ${n}` }], answers: true });
    const at = (step) => [((n % across) * 10 + step) * COLUMN, Math.floor(n / across) * ROW];
    return {
      nodes: nodes.map((node, step) => ({ ...node, id: `c${n}${node.id}`, at: at(step) })),
      wires: wires.map((wire) => wire.map((end) => `c${n}${end}`)),
    };
  });
  return {
    ...{ format: 'wiredeck', version: 1, name: `${size} nodes` },
    nodes: chains.flatMap(({ nodes }) => nodes),
    wires: chains.flatMap(({ wires }) => wires),
  };
}

export const launchBrowser = () => chromium.launch({ executablePath });

export const newPage = (browser) => browser.newPage({ viewport: { width: 1600, height: 1000 } });

export const canvasOf = (page) => page.getByRole('application', { name: 'Deck canvas' });

export async function openEditor(browser, host) {
  const page = await newPage(browser);
  await page.goto(host.url);
  await page.waitForFunction(() => globalThis.document.querySelector('[role=application]')?.stage?.placed);
  return page;
}
