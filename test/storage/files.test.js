import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fingerprint, readDeckFile, writeDeckFile } from '#main/storage/deck-file';
import { emptyDeck } from '#shared/deck/schema';
import { serializeDeck } from '#shared/deck/serialize';
import { scratchFolder } from '../support/host';

const deck = emptyDeck('Café');
const text = serializeDeck(deck);
const posixTest = test.skipIf(process.platform === 'win32');

function fileWith(content) {
  const path = join(scratchFolder(), 'a.deck');
  writeFileSync(path, content);
  return path;
}

test.each([
  ['a byte-order mark', `\uFEFF${text}`],
  ['CRLF', text.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16 with no mark', Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])('a deck with %s opens the same', (_what, content) => {
  expect(readDeckFile(fileWith(content))).toEqual(deck);
});

test('a legacy code page is refused with its line', () => {
  expect(() => readDeckFile(fileWith(Buffer.from(text, 'latin1')))).toThrow(/a\.deck: line 4 is not UTF-8/);
});

test('a file of 50 MB opens, and one byte more is refused', () => {
  const full = Buffer.alloc(50 * 1024 * 1024, ' ');
  full.write(text);
  const path = fileWith(full);
  expect(readDeckFile(path)).toEqual(deck);
  writeFileSync(path, ' ', { flag: 'a' });
  expect(() => readDeckFile(path)).toThrow('larger than 50 MB');
});

test('a save keeps the version before it, also when it is repeated', () => {
  const path = fileWith(text);
  writeDeckFile(path, emptyDeck('New'), fingerprint(deck));
  writeDeckFile(path, emptyDeck('New'));
  expect([readDeckFile(path).name, readDeckFile(`${path}.bak`).name]).toEqual(['New', 'Café']);
  expect(readdirSync(join(path, '..')).sort()).toEqual(['a.deck', 'a.deck.bak']);
});

test('garbage is kept aside, and never replaces the backup', () => {
  const path = fileWith(text);
  writeDeckFile(path, emptyDeck('New'));
  for (const garbage of ['first', 'second']) {
    writeFileSync(path, garbage);
    writeDeckFile(path, emptyDeck('New'));
  }
  const kept = ['bak', 'damaged', 'damaged-2'].map((ending) => readFileSync(`${path}.${ending}`, 'utf8'));
  expect(kept).toEqual([text, 'first', 'second']);
});

posixTest.each([0o600, 0o666])('a deck and its backup keep the mode %i', (mode) => {
  const path = fileWith(text);
  chmodSync(path, mode);
  writeDeckFile(path, emptyDeck('New'));
  expect([path, `${path}.bak`].map((file) => statSync(file).mode & 0o777)).toEqual([mode, mode]);
});

posixTest('saving through a link changes its target', () => {
  const path = fileWith(text);
  symlinkSync(path, `${path}.link`);
  writeDeckFile(`${path}.link`, emptyDeck('New'));
  expect([lstatSync(`${path}.link`).isSymbolicLink(), readDeckFile(path).name]).toEqual([true, 'New']);
});
