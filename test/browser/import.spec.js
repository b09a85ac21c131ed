import { expect, test } from './fixtures.js';

const flow = {
  name: 'Song requests',
  nodes: [
    { id: 't', type: 'trigger', triggerType: 'messageStartsWith', config: { text: '!skip' } },
    { id: 'a', type: 'action', actionType: 'spotifySkip', label: 'Next <b>song</b>' },
  ],
  connections: [{ from: 't', to: 'a' }],
};

test("another tool's file is refused by name, and a Social Stream Ninja flow opens after its report", async ({
  page,
  editor,
}) => {
  await editor.launch({ deck: { nodes: [] } });
  await page.getByRole('menuitem', { name: 'File', exact: true }).click();
  await page.getByRole('menuitem', { name: /^Import…/ }).click();
  async function submit(data) {
    await page.getByLabel('Share string').fill(JSON.stringify(data));
    await page.getByRole('button', { name: 'Import', exact: true }).click();
  }

  await submit([{ id: 'a', type: 'inject', wires: [] }]);
  await expect(editor.dialog).toContainText('it is from Node-RED');

  await submit(flow);
  await expect(page.getByRole('region', { name: 'Not converted' })).toContainText('Next <b>song</b>');
  await page.getByRole('button', { name: 'Open Deck' }).click();
  await expect(editor.dialog).toContainText('Let Song requests run?');
  await page.keyboard.press('Escape');
  await expect.poll(async () => (await editor.node('print'))?.name).toBe('To do: Next <b>song</b>');
});
