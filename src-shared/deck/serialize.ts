import { deckTestSchema, type DeckTest } from '../runs/scenario';
import {
  deckSchema,
  groupPortSchema,
  groupSchema,
  nodeSchema,
  type Deck,
  type Graph,
  type Group,
} from './schema';

type Entry = [key: string, value: unknown];

/** Known keys come in the schema's order; unknown ones follow as they were. */
function ordered(record: object, shape: object): Entry[] {
  const keys = Object.keys(shape);
  const rank = ([key]: Entry): number => (keys.includes(key) ? keys.indexOf(key) : keys.length);
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .sort((a, b) => rank(a) - rank(b));
}

const member = (key: string, text: string): string => `${JSON.stringify(key)}: ${text}`;

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return inlineEntries(ordered(value, {}));
}

function inlineEntries(entries: Entry[]): string {
  if (entries.length === 0) return '{}';
  return `{ ${entries.map(([key, value]) => member(key, inline(value))).join(', ')} }`;
}

function block([open, close]: '{}' | '[]', lines: string[]): string {
  if (lines.length === 0) return `${open}${close}`;
  return `${open}\n${lines.join(',\n').replace(/^/, '  ').replaceAll('\n', '\n  ')}\n${close}`;
}

const frozenLines = new WeakMap<object, string>();

/** Edits freeze a deck, and its versions share what is unchanged, so such a line is written only once. */
function lineOf(item: object, shape: object): string {
  const line = frozenLines.get(item) ?? inlineEntries(ordered(item, shape));
  if (Object.isFrozen(item)) frozenLines.set(item, line);
  return line;
}

function list(items: object[] | undefined, shape: object): string {
  return block('[]', items?.map((item) => lineOf(item, shape)) ?? []);
}

function graphText(graph: Graph, shape: object, more: [string, string][] = []): string {
  const blocks = new Map([
    ['inputs', list(graph.inputs, groupPortSchema.shape)],
    ['outputs', list(graph.outputs, groupPortSchema.shape)],
    ['nodes', list(graph.nodes, nodeSchema.shape)],
    ['wires', block('[]', graph.wires.map(inline))],
    ...more,
  ]);
  return block(
    '{}',
    ordered(graph, shape).map(([key, value]) => member(key, blocks.get(key) ?? inline(value))),
  );
}

export function serializeGroup(group: Group): string {
  return graphText(group, groupSchema.shape);
}

function testText(test: DeckTest): string {
  const text = (value: unknown): string =>
    Array.isArray(value) ? block('[]', value.map(inline)) : inline(value);
  return block(
    '{}',
    ordered(test, deckTestSchema.shape).map(([key, value]) => member(key, text(value))),
  );
}

/** JSON in a stable order, with one node, wire, port or variable to a line, so that it diffs well. */
export function serializeDeck(deck: Deck): string {
  const variables = Object.entries(deck.variables ?? {}).map(([name, value]) => member(name, inline(value)));
  const groups = Object.entries(deck.groups ?? {}).map(([id, group]) => member(id, serializeGroup(group)));
  return `${graphText(deck, deckSchema.shape, [
    ['variables', block('{}', variables)],
    ['groups', block('{}', groups)],
    ['tests', block('[]', deck.tests?.map(testText) ?? [])],
  ])}\n`;
}
