import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { defaultDataFolder } from '../host/folders';
import type { Address } from '../host/server';

export interface Launch extends Address {
  dataFolder: string;
  decks: string[];
  safe: boolean;
}

const TEXT = { type: 'string' } as const;
const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** Reads what the command or a file manager passed. Other switches are Chromium's. */
export function readArguments(): Launch {
  const { values, positionals } = parseArgs({
    args: process.argv.slice(1),
    options: { data: TEXT, host: TEXT, port: TEXT, safe: { type: 'boolean' } },
    strict: false,
  });
  const port = textOf(values.port);
  return {
    dataFolder: resolve(textOf(values.data) ?? defaultDataFolder()),
    host: textOf(values.host),
    port: port === undefined ? undefined : Number(port),
    safe: values.safe === true,
    // Unpackaged, the first is the app's own folder. Some Linux file managers pass addresses.
    decks: positionals
      .slice(process.defaultApp ? 1 : 0)
      .map((deck) => (deck.startsWith('file:///') ? fileURLToPath(deck) : resolve(deck))),
  };
}
