import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Database } from '#main/storage/database';
import { deckOf } from '../support/decks';
import { scratchFolder, testHost } from '../support/host';

const deck = deckOf({ on: ['app.start'], p: ['core.print', { text: 'running' }] }, ['on.out > p.in']);

/** A data folder that has been used: a saved deck with a backup, a preference and a variable. */
async function usedFolder() {
  const host = await testHost({ deck });
  const open = host.workspace.open(join(host.dataFolder, 'test.deck'));
  open.edit(undefined, [{ op: 'setVariable', name: 'v', value: 1 }]);
  host.workspace.save(open);
  await host.rpc.settings.change({ changes: { theme: 'light' } });
  await host.close();
  return host.dataFolder;
}

async function launchThrice(dataFolder) {
  const launches = [];
  while (launches.length < 3) {
    const { lines, printed, settings, close } = await testHost({ dataFolder });
    await close();
    launches.push({
      said: [...lines('warning'), ...lines('error')],
      printed: printed(),
      theme: settings.values.theme,
    });
  }
  return launches;
}

const sound = { said: [], printed: ['running'], theme: 'light' };

describe.each([
  ['empty', () => Buffer.alloc(0)],
  ['all NUL', (bytes) => Buffer.alloc(bytes.length)],
  ['cut off', (bytes) => bytes.subarray(0, bytes.length / 2)],
])('over three launches with a file that is %s', (_what, spoil) => {
  async function damaged(name) {
    const folder = await usedFolder();
    const path = join(folder, name);
    const garbage = spoil(readFileSync(path));
    writeFileSync(path, garbage);
    return { folder, path, garbage };
  }

  test('a deck and its backup are left untouched', async () => {
    const { folder, path, garbage } = await damaged('test.deck');
    const backup = readFileSync(`${path}.bak`);
    const [first] = await launchThrice(folder);
    expect(first.said).toEqual([expect.stringMatching(/Cannot open .*test\.deck.*test\.deck\.bak/)]);
    expect([readFileSync(path), readFileSync(`${path}.bak`)]).toEqual([garbage, backup]);
  });

  test('the settings come back from their backup', async () => {
    const { folder, path, garbage } = await damaged('settings.json');
    expect(await launchThrice(folder)).toEqual([
      { ...sound, said: [expect.stringContaining('backup was restored')] },
      sound,
      sound,
    ]);
    expect(readFileSync(`${path}.damaged`)).toEqual(garbage);
    expect(JSON.parse(readFileSync(`${path}.bak`)).theme).toBe('light');
  });

  test('the database is set aside with a warning, and decks run', async () => {
    const { folder, path, garbage } = await damaged('wiredeck.db');
    expect(await launchThrice(folder)).toEqual([
      { ...sound, said: [expect.stringContaining('database was damaged')] },
      sound,
      sound,
    ]);
    expect(readFileSync(`${path}.damaged`).equals(garbage)).toBe(true);
  });
});

test.each([
  ['variable', () => `UPDATE state SET value = '{'`, 'kept value of "v" is damaged'],
  [
    'draft',
    (folder) => `INSERT INTO drafts VALUES ('id', '${join(folder, 'test.deck')}', '', '{')`,
    'cannot be recovered',
  ],
])('one damaged %s does not keep its deck from running', async (_what, sql, message) => {
  const folder = await usedFolder();
  const database = new Database(join(folder, 'wiredeck.db'), expect.fail);
  database.run(sql(folder));
  database.close();
  expect((await launchThrice(folder))[0]).toEqual({ ...sound, said: [expect.stringContaining(message)] });
});

test('a database that opens but is damaged inside is set aside too', async () => {
  const path = join(await usedFolder(), 'wiredeck.db');
  writeFileSync(path, readFileSync(path).fill(0, 4096, 8192));
  expect((await launchThrice(join(path, '..')))[0].said).toEqual([
    expect.stringContaining('database was damaged'),
  ]);
});

test('with garbage in the lock file, one host starts and a second does not', async () => {
  const dataFolder = scratchFolder();
  writeFileSync(join(dataFolder, 'host.lock'), Buffer.alloc(4096));
  await testHost({ dataFolder });
  await expect(testHost({ dataFolder })).rejects.toThrow('Another Wiredeck is already using');
});

test('a wrong preference is refused, and does not fall back to the default', async () => {
  const { rpc, settings } = await testHost();
  await rpc.settings.change({ changes: { requireApiToken: true } });
  await expect(rpc.settings.change({ changes: { requireApiToken: 'yes' } })).rejects.toThrow(
    'requireApiToken',
  );
  expect(settings.values.requireApiToken).toBe(true);
});
