import { groupBy } from '../deck/wires';
import { NEED_KINDS, type Need } from './need';

/** One line of a sheet. */
export interface SheetLine {
  kind: Need['kind'];
  text: string;
  /** The last approval did not cover it. */
  added: boolean;
}

export interface Names {
  service(id: string): string;
  node(type: string): string;
  folder(path: string): string;
}

export const showHost = (host: string): string => host.replace(/:443$/, '');

const list = (items: string[]): string => new Intl.ListFormat('en').format([...new Set(items)]);

/** `needs` are of one kind and one name. */
function sentence({ kind, name }: Need, needs: Need[], names: Names): string {
  const folder = name === undefined ? 'the folders that you name below' : names.folder(name);
  const table = name === undefined ? 'any table' : `the table "${name}"`;
  const sentences: Record<Need['kind'], () => string> = {
    plugin: () => `Use the plugin "${name}", whose code no sheet can limit`,
    unknown: () => `Use "${name}", a node that is not installed`,
    code: () => 'Run its own JavaScript, in a sandbox',
    fetch: () => 'Use the network from its code, for the hosts on this sheet',
    host: () =>
      name === undefined
        ? 'Contact addresses that it works out as it runs, but only at hosts on this sheet'
        : `Contact ${showHost(name)}`,
    credential: () => `Use your credential "${name}"`,
    writeFolder: () => `Write and replace files in ${folder}`,
    readFolder: () => `Read files in ${folder}`,
    service: () => `Act in ${names.service(name ?? '')}: ${list(needs.map(({ by = '' }) => names.node(by)))}`,
    listen: () => `See what happens in ${names.service(name ?? '')}`,
    writeTable: () => `Read, add, change and delete records in ${table}`,
    readTable: () => `Read records in ${table}`,
    overlay: () => 'Show things and play sounds on your overlays',
    form: () =>
      name === undefined
        ? 'Show forms to people, also through a form link'
        : `Be started by people who send /${name} to your Telegram bot`,
    hotkey: () => `Hear ${name === undefined ? 'any keys' : `the keys ${name}`}, in any program`,
    api: () => 'Answer requests to the local API',
    calls: () => 'Start, hear or hold up your other decks, through calls, timers and queues',
    globals: () => "Read and change global variables and viewers' variables",
    points: () => "Read and change viewers' points",
    jump: () => 'Run nodes or groups of this deck by name, which may be yours',
  };
  return sentences[kind]();
}

/** Says in plain words what these needs let a deck do, the weightiest first. */
export function linesOf(needs: Need[], added: Need[], names: Names): SheetLine[] {
  const subject = ({ kind, name }: Need): string => JSON.stringify([kind, name]);
  const fresh = new Set(added.map(subject));
  const bySubject = groupBy(needs, subject);
  return NEED_KINDS.flatMap((kind) =>
    [...bySubject].flatMap(([key, group]) =>
      group[0]?.kind === kind ? { kind, text: sentence(group[0], group, names), added: fresh.has(key) } : [],
    ),
  );
}
