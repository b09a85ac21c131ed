import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { systemKeychain } from '#main/storage/keychain';
import { Vault } from '#main/storage/vault';
import { scratchFolder } from '../support/host';

const installed = ['dbus-daemon', 'dbus-send', 'gnome-keyring-daemon'].every(
  (name) => !spawnSync(name, ['--help']).error,
);

function start(command, args, env) {
  const child = spawn(command, args, { env });
  const exited = once(child, 'exit');
  const stop = () => (child.kill(), exited);
  onTestFinished(stop);
  return Object.assign(child, { stop });
}

/** A session bus of the test's own. It can start no services, so the user's keyring is out of reach. */
async function privateBus(home) {
  const policy = '<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>';
  writeFileSync(
    join(home, 'bus.conf'),
    `<busconfig><listen>unix:path=${home}/bus</listen><policy context="default">${policy}</policy></busconfig>`,
  );
  const bus = start('dbus-daemon', [`--config-file=${home}/bus.conf`, '--print-address'], process.env);
  return String((await once(bus.stdout, 'data'))[0]).trim();
}

test.skipIf(!installed)('the key is kept in a real GNOME Keyring, across its restart', async () => {
  const [home, folder] = [scratchFolder(), scratchFolder()];
  vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', await privateBus(home));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    DBUS_SESSION_BUS_ADDRESS: process.env.DBUS_SESSION_BUS_ADDRESS,
  };
  async function startKeyring() {
    const daemon = start('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], env);
    daemon.stdin.end('login password');
    const ask = [
      '--print-reply',
      '--dest=org.freedesktop.secrets',
      '/org/freedesktop/secrets',
      'org.freedesktop.Secret.Service.ReadAlias',
      'string:default',
    ];
    await expect
      .poll(() => String(spawnSync('dbus-send', ask, { env }).stdout))
      .toContain('collection/login');
    return daemon;
  }
  async function open(sealed) {
    const vault = new Vault(folder, systemKeychain);
    await vault.unlock([sealed]);
    return vault.open('name', sealed);
  }

  const keyring = await startKeyring();
  const sealer = await new Vault(folder, systemKeychain).sealer();
  const sealed = sealer.seal('name', 'password');
  expect([sealer.inKeychain, existsSync(join(folder, 'secret.key'))]).toEqual([true, false]);
  expect(readdirSync(join(home, '.local/share/keyrings'))).toContain('login.keyring');
  await keyring.stop();
  expect(await open(sealed)).toBeUndefined();
  await startKeyring();
  expect(await open(sealed)).toBe('password');
});
