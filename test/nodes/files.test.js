import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { api, deckOf, run } from '../support/decks';
import { scratchFolder, testHost } from '../support/host';
import { on } from '../support/one-node';

const utf16 = (text) => Buffer.from(text, 'utf16le');

const deckWith = (type, values) =>
  deckOf({ on, n: [type, values], p: ['core.print', { text: '{{file}}{{error}}' }] }, [
    'on.out > n.in',
    'n.always > p.in',
  ]);

/** Runs a file node in a real host, once for each payload and all at once. `content` is that of a.txt beforehand. */
async function withFile(type, values, { content, payloads = [{}], prepare } = {}) {
  const host = await testHost({ deck: deckWith(type, { path: 'a.txt', ...values }) });
  const file = join(host.dataFolder, 'files', 'a.txt');
  mkdirSync(join(host.dataFolder, 'files'));
  if (content !== undefined) writeFileSync(file, content);
  prepare?.(file);
  for (const payload of payloads) host.workspace.dispatch(api('Go', payload));
  await vi.waitFor(() => expect(host.printed()).toHaveLength(payloads.length), {
    timeout: 10_000,
    interval: 5,
  });
  return { said: host.printed()[0], file };
}

test.each([
  ['UTF-8 with a mark', 'text', '\uFEFFZoë\r\n\r\nAnn\r\n', 'Zoë\n\nAnn'],
  ['UTF-16', 'lines', utf16('\uFEFF Zoë \r\n\r\nAnn'), '["Zoë","Ann"]'],
  ['big-endian UTF-16', 'json', utf16('{"a":"ë"}').swap16(), '{"a":"ë"}'],
  ['a legacy code page', 'text', Buffer.from('a\nZoë!', 'latin1'), /a\.txt: line 2 is not UTF-8 text/],
  ['a binary file', 'text', 'PK\0\0', /not a text file/],
  ['broken JSON', 'json', '{\n"a" 1}', /line 2, column 5: this is not valid JSON/],
  ['a missing file', 'text', undefined, /does not exist/],
])('Read File on %s', async (_, format, content, expected) => {
  const { said } = await withFile('file.read', { format }, { content });
  expect(said).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
});

test.each([
  ['replace', 'old', 'ë\nx'],
  ['append', 'old', 'oldë\nx'],
  ['appendLine', undefined, 'ë x\n'],
  ['appendLine', 'a\r\nb', 'a\r\nb\r\në x\r\n'],
  ['appendLine', utf16('\uFEFFa\r\n'), utf16('\uFEFFa\r\në x\r\n')],
])('Write File in the mode %s, case %#', async (mode, content, expected) => {
  const { file } = await withFile(
    'file.write',
    { mode, text: '{{said}}' },
    { content, payloads: [{ said: 'ë\nx' }] },
  );
  expect(readFileSync(file)).toEqual(Buffer.from(expected));
});

test('writes that overlap reach the file in the order of their events', async () => {
  const payloads = Array.from({ length: 40 }, (_, n) => ({ n }));
  const log = await withFile('file.write', { mode: 'appendLine', text: '{{n}}' }, { payloads });
  expect(readFileSync(log.file, 'utf8')).toBe(payloads.map(({ n }) => `${n}\n`).join(''));
  const label = await withFile('file.write', { text: '{{n}}' }, { payloads });
  expect(readFileSync(label.file, 'utf8')).toBe('39');
});

test('nothing is added to a file outside the allowed folders, nor through a link to one', async () => {
  const outside = join(scratchFolder(), 'outside.txt');
  const direct = await withFile('file.write', { mode: 'append', path: outside });
  const linked = await withFile(
    'file.write',
    { mode: 'append' },
    { prepare: (file) => symlinkSync(outside, file) },
  );
  expect(direct.said).toContain('Settings > Folders');
  expect(linked.said).toContain('it is not a file');
  expect(existsSync(outside)).toBe(false);
});

test('a simulation lists a read, and goes on with an empty file', async () => {
  const { effects } = await run(deckWith('file.read', { path: '{{name}}.txt', format: 'lines' }), [
    api('Go', { name: '../a' }),
  ]);
  expect(effects.map(({ values }) => values)).toEqual([
    { path: '.._a.txt', format: 'lines' },
    { text: '[]' },
  ]);
});
