import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { NOTE, type Deck } from '#shared/deck/schema';
import { readDeckFile } from '../../storage/deck-file';

/** The one that the first launch offers. It needs no account and touches nothing. */
export const FIRST_EXAMPLE = 'hello.deck';

const filesIn = (appFolder: string): string[] =>
  readdirSync(join(appFolder, 'examples')).filter((file) => file.endsWith('.deck'));

export function readExample(appFolder: string, file: string): Deck {
  if (!filesIn(appFolder).includes(file)) throw new Error(`There is no example called ${file}.`);
  return readDeckFile(join(appFolder, 'examples', file));
}

export function listExamples(appFolder: string): { file: string; title: string; description?: string }[] {
  return filesIn(appFolder).map((file) => {
    const { name = file, nodes } = readExample(appFolder, file);
    return { file, title: name, description: nodes.find(({ type }) => type === NOTE)?.remark };
  });
}
