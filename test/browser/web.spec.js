import { json, startWebServer } from '../support/web-server.js';
import { expect, test } from './fixtures.js';

let site;

test.beforeEach(async () => {
  site = await startWebServer(({ headers }, response) =>
    json(response, headers.authorization ? 200 : 401, { seen: headers.authorization }),
  );
});

test.afterEach(() => site.close());

test('a credential from the dialog lets Fetch Sample through, and never comes back to the page', async ({
  page,
  editor,
}) => {
  const frames = [];
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => frames.push(payload)));
  await editor.launch({
    deck: { nodes: [{ id: 'get', type: 'http.request', at: [0, 0], values: { url: site.origin } }] },
  });
  const { dialog } = editor;
  await editor.menu('Connections', 'Credentials…');
  await dialog.getByRole('button', { name: 'Add…' }).click();
  await dialog.getByLabel('Name').fill('Shop');
  await dialog.getByLabel('Token').fill('0123456789');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog).toContainText('Bearer token for any host');
  await dialog.getByRole('button', { name: 'Done' }).click();

  await editor.click('get');
  await page.getByText('More options').click();
  const fetchSample = page.getByRole('button', { name: 'Fetch Sample' });
  await fetchSample.click();
  await expect(page.getByText('The server answered 401')).toBeVisible();
  await page.getByLabel('Credential').click();
  await page.getByRole('option', { name: 'Shop' }).click();
  await fetchSample.click();
  await expect(page.getByLabel('Example response')).toHaveValue(/"seen": "Bearer \[secret\]"/);
  expect(frames.join()).not.toContain('0123456789');
});
