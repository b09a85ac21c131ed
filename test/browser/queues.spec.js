import { expect, test } from './fixtures.js';

const deck = {
  nodes: [
    { id: 'on', type: 'api.message', at: [0, 0], values: { action: 'Alert' } },
    { id: 'queue', type: 'queue.add', at: [300, 0] },
    {
      id: 'alert',
      type: 'overlay.alert',
      at: [600, 0],
      values: { text: 'is now following', seconds: '{{seconds}}' },
    },
  ],
  wires: [
    ['on.out', 'queue.in'],
    ['queue.out', 'alert.in'],
  ],
};

/** Opens the overlay as OBS would, and notes each change in which alerts are on it. */
async function openOverlay(editor) {
  const { page } = editor;
  await editor.menu('Connections', 'Overlays…');
  await page.getByRole('button', { name: 'Copy Link' }).click();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const overlay = await page.context().newPage();
  await overlay.goto(link);
  await overlay.evaluate(() => {
    window.shown = [];
    const note = () => {
      const now = [...document.querySelectorAll('.heading')].map(({ textContent }) => textContent).join('+');
      if (now && now !== window.shown.at(-1)) window.shown.push(now);
    };
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
  });
  await expect(page.getByRole('button', { name: 'Main Not open' })).toBeHidden();
  await page.keyboard.press('Escape');
  await page.getByRole('tab', { name: 'Queues' }).click();
  return {
    overlay,
    shown: () => overlay.evaluate(() => window.shown),
    panel: page.getByRole('region', { name: 'Alerts' }),
  };
}

const send = (host, chatname, seconds) =>
  fetch(host.origin, {
    method: 'POST',
    body: JSON.stringify({ action: 'Alert', payload: { chatname, seconds } }),
  });

test('three queued alerts play in order with no overlap, once the paused queue is resumed', async ({
  editor,
  host,
}) => {
  await editor.launch({ deck });
  const { overlay, shown, panel } = await openOverlay(editor);
  await panel.getByRole('button', { name: 'Pause' }).click();
  await expect(panel).toContainText('Paused');
  for (const name of ['First', 'Second', 'Third']) await send(host, name, 0.8);
  await expect(panel.getByRole('listitem')).toHaveText(['1First', '2Second', '3Third']);
  expect(await shown()).toEqual([]);
  await panel.getByRole('button', { name: 'Resume' }).click();
  await expect.poll(shown, { timeout: 30_000 }).toEqual(['First', 'Second', 'Third']);
  await expect(panel).toContainText('Nothing is playing or waiting');
  await expect(overlay.locator('.heading')).toHaveCount(0);
});

test('Skip takes an alert off the overlay and plays the next, and Clear drops the rest', async ({
  editor,
  host,
}) => {
  await editor.launch({ deck });
  const { overlay, panel } = await openOverlay(editor);
  for (const name of ['First', 'Second', 'Third', 'Fourth']) await send(host, name, 100);
  await panel.getByRole('button', { name: 'Remove Second' }).click();
  await expect(overlay.locator('.heading')).toHaveText(['First']);
  await panel.getByRole('button', { name: 'Skip' }).click();
  await expect(overlay.locator('.heading')).toHaveText(['Third']);
  await panel.getByRole('button', { name: 'Clear' }).click();
  await expect(panel.getByRole('listitem')).toHaveText(['ThirdPlaying']);
  expect(host.output()).not.toContain('error:');
});
