import { Command, InvalidArgumentError } from 'commander';
import { messageOf } from '#shared/errors';
import { version } from '../../package.json';
import { printable } from './terminal';
import type { ServeOptions } from './serve';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}

function withHostOptions(command: Command): Command {
  return command
    .option('--port <number>', 'the port to listen on; 0 takes a free one (default: 8069)', parsePort)
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--data <folder>', 'where settings, secrets and variables are kept');
}

// Each command loads its own code, so that none pays for another's start-up.
const program = new Command('wiredeck')
  .version(version)
  .description('Draw automations as decks, and run them live.')
  .helpCommand(true)
  .enablePositionalOptions();

withHostOptions(program)
  .argument('[decks...]', 'decks to open in the desktop app, or in the browser where that cannot start')
  .action(async (decks: string[], options: ServeOptions) => {
    const commands = program.commands.map((command) => command.name());
    await (await import('./open-app')).openApp(decks, options, commands);
  });

withHostOptions(program.command('serve'))
  .description('run decks with no window; with none named, those that were open last time')
  .argument('[decks...]')
  .action(async (decks: string[], options: ServeOptions) => {
    // Options before the word "serve" count too.
    await (await import('./serve')).serve(decks, { ...program.opts(), ...options }, decks.length === 0);
  });

program
  .command('simulate')
  .description('run a deck on a virtual clock, touch nothing, and print what it would do')
  .argument('<deck>')
  .argument('<events.jsonl>')
  .action(async (deck: string, events: string) => (await import('./simulate')).simulateCommand(deck, events));

program
  .command('check')
  .description('list the problems in decks, and fail if any is an error')
  .argument('<decks...>')
  .action(async (decks: string[]) => (await import('./check')).checkCommand(decks));

program
  .command('test')
  .description('run the tests saved in decks, and show how a failing one differs')
  .argument('<decks...>')
  .action(async (decks: string[]) => (await import('./test')).testCommand(decks));

program
  .command('import')
  .description('convert a Social Stream Ninja export to a deck, and report what differs')
  .argument('<file>')
  .requiredOption('-o, --output <deck>', 'the deck to write')
  .action(async (file: string, { output }: { output: string }) =>
    (await import('./import')).importCommand(file, output),
  );

program
  .command('nodes')
  .description('list the node types')
  .option('--json', 'print their full declarations')
  .action(async ({ json }: { json?: boolean }) => (await import('./nodes')).nodesCommand(json ?? false));

// A reader such as `head` may leave early. That must not stop a host, nor show a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

program.parseAsync().catch((error: unknown) => {
  console.error(printable(messageOf(error)));
  process.exitCode = 1;
});
