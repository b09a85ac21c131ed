import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { editorRpc, openDesktop, snapshot } from '../support/electron-app';
import { scratchFolder } from '../support/host';
import { serve } from '../support/serve';

const hash = (text) => createHash('sha256').update(text).digest('base64');

/** Greets as OBS does, and gives the proof of its password that the first client sends. */
async function passwordPrompt() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const proof = once(server, 'connection').then(async ([socket]) => {
    const authentication = { salt: 'salt', challenge: 'challenge' };
    socket.send(JSON.stringify({ op: 0, d: { rpcVersion: 1, authentication } }));
    const [identify] = await once(socket, 'message');
    socket.close(4009);
    return JSON.parse(identify).d.authentication;
  });
  return { port: server.address().port, proof };
}

const shells = {
  desktop: (data) => openDesktop({ data }),
  async serve(data) {
    const host = await serve({ data });
    onTestFinished(() => host.stop());
    return { ...host, rpc: editorRpc(host.url) };
  },
};

test.for([
  ['desktop', 'serve'],
  ['serve', 'desktop'],
])('settings and secrets saved in %s open in %s', async ([from, to]) => {
  const data = scratchFolder();
  const password = 'pässword of OBS';
  const { port, proof } = await passwordPrompt();
  const first = await shells[from](data);
  await first.rpc.settings.change.mutate({ changes: { theme: 'light' } });
  await first.rpc.connections.save.mutate({ id: 'obs', values: { port, password } });
  await first.stop();
  expect(readFileSync(join(data, 'settings.json'), 'utf8')).not.toContain(password);

  const second = await shells[to](data);
  expect(await snapshot(second.rpc.settings.follow)).toMatchObject({ theme: 'light' });
  await second.rpc.connections.connect.mutate({ id: 'obs', values: {} });
  expect(await proof).toBe(hash(`${hash(`${password}salt`)}challenge`));
});
