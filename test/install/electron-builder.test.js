import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { shippedFolder } from '#main/host/folders';
import { readJson } from '../../scripts/tools';
import { APP } from '../support/electron-app';
import { scratchFolder } from '../support/host';
import { npm, run } from './npm';

const config = readJson(APP, 'packaging', 'electron-builder.json');

test(
  'the configuration fits the schema of the electron-builder that reads it',
  { timeout: 120_000 },
  async ({ skip }) => {
    const [, version] = /electron-builder@(\S+)/.exec(readJson(APP, 'package.json').scripts.dist);
    // Only the package with the schema is fetched. With all that it needs, it would slow every install.
    const folder = scratchFolder();
    await npm(['pack', `app-builder-lib@${version}`], folder, skip);
    await run('tar', ['-xzf', `app-builder-lib-${version}.tgz`, 'package/scheme.json'], folder);

    const ajv = new Ajv({ strict: false, validateFormats: false });
    const fits = ajv.compile(readJson(folder, 'package', 'scheme.json'));
    expect(fits(config) || fits.errors).toBe(true);
    expect(fits({ ...config, asarUnpacked: [] })).toBe(false);
  },
);

test('the files that it names exist, and the host looks for shipped decks where it puts them', () => {
  const sources = [config.icon, ...config.extraResources.map((resource) => resource.from ?? resource)];
  expect(sources.filter((path) => !existsSync(join(APP, path)))).toEqual([]);
  for (const name of ['examples', 'library_groups']) {
    expect(config.extraResources).toContain(name);
    expect(shippedFolder(join('resources', 'app.asar'), name)).toBe(join('resources', name));
  }
});
