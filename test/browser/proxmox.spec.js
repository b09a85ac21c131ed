import { startProxmox, TOKEN_ID, TOKEN_SECRET } from '../support/proxmox-server.js';
import { expect, test } from './fixtures.js';

let proxmox;
test.beforeEach(async () => (proxmox = await startProxmox()));
test.afterEach(() => proxmox.close());

test("an admin trusts the cluster's certificate, and picks a server from its list", async ({
  page,
  editor,
}) => {
  proxmox.cluster.add(100, { name: 'web1' });
  await editor.launch({ deck: { nodes: [{ id: 'n', type: 'proxmox.modify', values: { by: 'vmid' } }] } });
  const { dialog } = editor;
  await editor.menu('Connections', 'Proxmox…');
  await dialog.getByLabel('Address').fill(proxmox.url);
  await dialog.getByLabel('Token ID').fill(TOKEN_ID);
  await dialog.getByLabel('Token secret').fill(TOKEN_SECRET);
  await dialog.getByRole('button', { name: 'Connect', exact: true }).click();
  await expect(dialog.getByRole('region', { name: 'Certificate' })).toContainText(proxmox.fingerprint);
  expect(proxmox.requests).toEqual([]);

  await dialog.getByRole('button', { name: 'Trust and Connect' }).click();
  await expect(dialog.getByRole('status').first()).toContainText('Connected Proxmox VE 9.1.1');
  await expect(dialog.getByRole('region', { name: 'Certificate' })).toBeHidden();
  await dialog.getByRole('button', { name: 'OK', exact: true }).click();
  await editor.click('n.vmid', 'row');
  await expect(page.getByRole('option', { name: '100 (web1)' })).toBeVisible();
});
