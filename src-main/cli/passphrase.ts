import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';

export const PASSPHRASE_VARIABLE = 'WIREDECK_BACKUP_PASSPHRASE';

/** Shows nothing of what is typed. */
function askHidden(question: string): Promise<string> {
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output, terminal: true });
  process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    lines.once('line', resolve).once('close', () => reject(new Error('Cancelled. Nothing was changed.')));
  }).finally(() => {
    lines.close();
    process.stderr.write('\n');
  });
}

/** From the environment, or else the terminal. An argument would show in the list of processes. */
export async function readPassphrase(question: string, twice = false): Promise<string | undefined> {
  const given = process.env[PASSPHRASE_VARIABLE];
  if (given !== undefined || !process.stdin.isTTY) return given || undefined;
  const typed = await askHidden(question);
  if (typed && twice && typed !== (await askHidden('Once more: ')))
    throw new Error('The two passphrases differ. Nothing was written.');
  return typed || undefined;
}
