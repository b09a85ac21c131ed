import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { ensureHostingTables } from '#shared/records/hosting';
import { editorOf } from '../support/editor-rpc';
import { testHost } from '../support/host';
import { startProxmox } from '../support/proxmox-server';
import { serve } from '../support/serve';
import { smtpServer } from '../support/smtp-server';

const DECK = fileURLToPath(new URL('../../examples/new-server.deck', import.meta.url));

/** A panel's data: three ordered servers, and a range with room for one. */
async function hostingData() {
  const { records, dataFolder, close } = await testHost();
  ensureHostingTables(records);
  const customer = records.create('users', { username: 'Ada', email: 'ada@example.com', permission: 1 });
  const admin = records.create('users', { username: 'root', email: 'root@example.com', permission: 3 });
  for (const [vmid, { id }] of [
    [101, admin],
    [102, customer],
    [103, customer],
  ])
    records.create('servers', { vmid, userid: id });
  records.create('ipv4Ranges', {
    start: '192.0.2.0',
    end: '192.0.2.2',
    subnet: 24,
    gateway: '192.0.2.1',
    scope: 'global',
  });
  await close();
  return dataFolder;
}

test("under serve, a customer's new server gets its address and a mail, and an error opens a ticket", async () => {
  const [proxmox, smtp, data] = [await startProxmox(), await smtpServer(), await hostingData()];
  onTestFinished(() => proxmox.close());
  const host = await serve({
    data,
    decks: [DECK],
    env: { ...proxmox.env, ...smtp.env, WIREDECK_PROXMOX_SECONDS: '1' },
  });
  onTestFinished(() => host.stop());
  await expect.poll(host.output).toMatch(/\[Proxmox\] Connected/);
  await expect.poll(host.output).toMatch(/\[Mail.*\] Connected/);

  proxmox.cluster.create(101, { name: 'staff' });
  proxmox.cluster.create(102, { name: 'shop' });
  await expect.poll(() => smtp.mails).toHaveLength(1);
  expect(smtp.mails[0]).toMatchObject({
    subject: 'shop is ready',
    text: expect.stringContaining('Hello Ada,\n\nyour server shop has the address 192.0.2.2.'),
  });
  expect(smtp.mails[0].recipients).toEqual(['ada@example.com']);
  expect(proxmox.cluster.config(102)).toMatchObject({
    net0: expect.stringMatching(/bridge=vmbr0.*tag=20/),
    ipconfig0: 'ip=192.0.2.2/24,gw=192.0.2.1',
  });
  expect(proxmox.cluster.config(101).net0).not.toContain('tag=');

  proxmox.cluster.create(103, { name: 'blog' });
  let page;
  editorOf(host).records.page.subscribe(
    { table: 'tickets', from: 0, count: 10 },
    { onData: (data) => (page = data) },
  );
  await expect
    .poll(() => JSON.stringify(page?.rows))
    .toMatch(/Setting up blog failed.*high.*No IPv4 address is free/);
  expect(smtp.mails).toHaveLength(1);
});
