import Conf from 'conf';
import type { ConsoleLine } from '#shared/activity';
import { defaultDataFolder } from '../host/folders';
import { startHost, type Host } from '../host/host';
import { printable } from './terminal';

export interface ServeOptions {
  port?: number;
  host?: string;
  data?: string;
  plugin?: string[];
}

function format({ time, level, source, node, text }: ConsoleLine): string {
  const clock = new Date(time).toTimeString().slice(0, 8);
  return printable(
    `${clock} ${level === 'info' ? '' : `${level}: `}[${source}${node ? ` > ${node.title}` : ''}] ${text}`,
  );
}

/** Runs a host in this process until it is told to end. */
export async function serve(
  decks: string[],
  { port, host: address, data, plugin }: ServeOptions,
  restore: boolean,
): Promise<Host> {
  const host = await startHost({
    dataFolder: data ?? defaultDataFolder(),
    openStore: (options) => new Conf({ ...options, configName: 'settings' }),
    ...{ host: address, port, decks, restore, plugins: plugin },
    // Only `wiredeck serve DECK` leaves the user's tabs out. A deck opened in the app may be a stranger's.
    trustDecks: !restore,
    drainMilliseconds: 5_000,
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => void host.close().finally(() => process.exit()));
  }
  console.log(`Wiredeck is ready at ${host.url}`);
  // What is printed outlives the host, so a line waits until a restart could not print it again.
  host.log.listen((line) => host.journal.whenCaughtUp(() => console.log(format(line))));
  return host;
}
