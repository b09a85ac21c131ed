import { readFileSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Vault } from '#main/storage/vault';
import { noKeychain, scratchFolder } from '../support/host';

function memoryKeychain() {
  const keys = new Map();
  return {
    keys,
    read: async (account) => keys.get(account),
    write: async (account, key) => void keys.set(account, key),
  };
}

const seal = async (folder, keychain) =>
  (await new Vault(folder, keychain).sealer()).seal('name', 'pässword');

async function open(folder, keychain, sealed, name = 'name') {
  const vault = new Vault(folder, keychain);
  await vault.unlock([sealed]);
  return vault.open(name, sealed);
}

test('with no keychain, the key is in a file that only the user can read', async () => {
  const folder = scratchFolder();
  expect(await open(folder, noKeychain, await seal(folder, noKeychain))).toBe('pässword');
  if (process.platform !== 'win32') expect(statSync(`${folder}/secret.key`).mode & 0o777).toBe(0o600);
});

test('a secret does not open when it is altered, or under another name', async () => {
  const folder = scratchFolder();
  const sealed = await seal(folder, noKeychain);
  expect(await open(folder, noKeychain, sealed, 'other')).toBeUndefined();
  expect(await open(folder, noKeychain, sealed.replace(/[^:]+$/, 'AAAA'))).toBeUndefined();
});

test('a launch without the keychain does no harm to the secrets whose key is in it', async () => {
  const [folder, keychain] = [scratchFolder(), memoryKeychain()];
  const first = await seal(folder, keychain);
  expect(existsSync(`${folder}/secret.key`)).toBe(false);
  expect(await open(folder, noKeychain, first)).toBeUndefined();
  const second = await seal(folder, noKeychain);
  for (const sealed of [first, second]) expect(await open(folder, keychain, sealed)).toBe('pässword');
});

test('a folder adds one key to the keychain, however often it is launched', async () => {
  const [folder, keychain] = [scratchFolder(), memoryKeychain()];
  for (let launch = 0; launch < 3; launch++) await new Vault(folder, keychain).sealer();
  expect(keychain.keys.size).toBe(1);
});

test('a damaged key file is kept when a new one is made', async () => {
  const folder = scratchFolder();
  writeFileSync(`${folder}/secret.key`, 'half a key');
  expect(await open(folder, noKeychain, await seal(folder, noKeychain))).toBe('pässword');
  expect(readFileSync(`${folder}/secret.key.damaged`, 'utf8')).toBe('half a key');
});
