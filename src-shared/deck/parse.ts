import { findNodeAtLocation, parseTree, printParseErrorCode, visit, type JSONPath } from 'jsonc-parser';
import { excerpt, messageOf } from '../errors';
import { isJson, isObject } from '../json';
import { migrate } from './migrations';
import { deckSchema, graphsOf, type Deck } from './schema';
import { assertStructure } from './structure';

function placeOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** `JSON.parse` is quick, but does not tell where it stopped on every Node version. */
export function readJson(text: string, what = 'the file'): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^\s*$/.test(text.replaceAll('\0', ''))) throw new Error(`${what} is empty.`, { cause: error });
    let reason: string | undefined;
    const onError: Parameters<typeof visit>[1]['onError'] = (code, offset) => {
      const words = printParseErrorCode(code)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      const cause = text.slice(offset).trim() === '' ? `${what} ends too early` : words;
      reason ??= `${placeOf(text, offset)}: this is not valid JSON (${cause}).`;
    };
    try {
      visit(text, { onError }, { disallowComments: true });
    } catch {
      reason ??= 'this is not valid JSON, and it is nested too deeply to say where.';
    }
    throw new Error(reason ?? messageOf(error), { cause: error });
  }
}

function faultAt(text: string, path: JSONPath, cause: string): Error {
  const tree = parseTree(text);
  // A missing key has no place of its own, so its parent's is given.
  const found = tree && (findNodeAtLocation(tree, path) ?? findNodeAtLocation(tree, path.slice(0, -1)));
  const name = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  return new Error(`${placeOf(text, found?.offset ?? 0)} (${excerpt(name.slice(1))}): ${cause}.`);
}

/** Checks in place and does not copy, so that keys which this version does not know are saved back. */
function assertDeck(data: unknown, text: string): asserts data is Deck {
  const issue = deckSchema.safeParse(data).error?.issues[0];
  if (!issue) return;
  const path = issue.path.filter((key) => typeof key !== 'symbol');
  const cause = issue.message
    .replace('Invalid input: ', '')
    .replace(', received undefined', ', but it is missing');
  throw faultAt(text, path, cause);
}

function assertUniqueIds(deck: Deck, text: string): void {
  if (Object.hasOwn(deck.groups ?? {}, '__proto__')) {
    throw faultAt(text, ['groups', '__proto__'], 'a group cannot have this key');
  }
  for (const [groupId, graph] of graphsOf(deck)) {
    for (const list of ['nodes', 'inputs', 'outputs'] as const) {
      const seen = new Set<string>();
      graph[list]?.forEach(({ id }, index) => {
        const path = [...(groupId === undefined ? [] : ['groups', groupId]), list, index, 'id'];
        if (seen.has(id)) throw faultAt(text, path, `the id "${excerpt(id)}" is used twice`);
        seen.add(id);
      });
    }
  }
}

/** Throws an error that gives the place and the cause, worded to follow "Cannot open FILE: ". */
export function parseDeck(text: string): Deck {
  const data = readJson(text);
  if (!isJson(data)) throw new Error('its data is nested too deeply, or holds a number that is too large.');
  if (!isObject(data) || data.format !== 'wiredeck') {
    throw new Error('this is not a Wiredeck deck ("format": "wiredeck" is missing).');
  }
  const deck: unknown = migrate(data);
  assertDeck(deck, text);
  assertUniqueIds(deck, text);
  assertStructure(deck);
  return deck;
}
