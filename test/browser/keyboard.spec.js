import { expect, test } from './fixtures.js';

const deck = { nodes: [{ id: 'go', type: 'core.button', at: [0, 0] }] };

/** Gives a function that keeps the page's calls from the host, until the function that it gives is called. */
async function slowHost(page) {
  let gate = Promise.resolve();
  await page.routeWebSocket(/\/rpc/, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((message) => void gate.then(() => server.send(message)));
  });
  return () => {
    let release;
    gate = new Promise((resolve) => (release = resolve));
    return release;
  };
}

test('letters typed ahead of a slow host go to the menu that they were meant for', async ({
  page,
  editor,
}) => {
  const stall = await slowHost(page);
  await editor.launch({ deck });
  await editor.click('go');
  const release = stall();
  await page.keyboard.press('m');
  await page.keyboard.press('Shift+A');
  // On the canvas, X and Backspace delete, and N adds a note.
  for (const key of ['x', 'Backspace', ...'print', 'Enter']) await page.keyboard.press(key);
  release();
  await editor.expectShown({ nodes: ['go', 'print'] });
});

test('every step of a quick move counts', async ({ page, editor }) => {
  const stall = await slowHost(page);
  await editor.launch({ deck });
  await editor.click('go');
  await page.keyboard.press('Control+ArrowRight');
  await expect.poll(async () => (await editor.node('go')).at[0]).toBeGreaterThan(0);
  const [step] = (await editor.node('go')).at;
  const release = stall();
  for (let count = 0; count < 4; count++) await page.keyboard.press('Control+ArrowRight');
  release();
  await expect.poll(async () => (await editor.node('go')).at).toEqual([5 * step, 0]);
});

test('Space works the focused button while the mouse rests on the canvas', async ({ page, editor }) => {
  await editor.launch({ deck });
  await editor.click('go');
  await page.getByRole('button', { name: 'Stop', exact: true }).focus();
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: 'Start', exact: true })).toBeVisible();
});

test("Dvorak's full stop is not taken for the letter in its place", async ({ editor }) => {
  await editor.launch({
    deck: { nodes: [...deck.nodes, { id: 'far', type: 'core.button', at: [4000, 0] }] },
  });
  await editor.click('go');
  await editor.canvas.dispatchEvent('keydown', { key: '.', code: 'KeyE' });
  await expect.poll(async () => (await editor.camera()).zoom).toBe(1);
});

test('frames that cover each other exactly still move, with what is on them', async ({ page, editor }) => {
  const frames = ['under', 'over'].map((id) => ({ id, type: 'layout.frame', at: [-40, -60] }));
  await editor.launch({ deck: { nodes: [...frames, ...deck.nodes] } });
  await editor.click('go');
  await page.keyboard.press('a');
  await page.keyboard.press('Control+ArrowDown');
  await expect.poll(async () => (await editor.node('go')).at[1]).toBeGreaterThan(0);
  const [, step] = (await editor.node('go')).at;
  for (const { id } of frames) expect((await editor.node(id)).at).toEqual([-40, step - 60]);
});
