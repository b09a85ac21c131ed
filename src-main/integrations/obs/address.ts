import { isIPv6 } from 'node:net';
import { SetupError } from '#shared/declare/service';
import { excerpt } from '#shared/errors';

export interface Address {
  host: string;
  port: number;
  url: string;
}

export function addressOf({ host, port, url }: Address): URL {
  if (url) {
    const address = URL.parse(url);
    if (address && /^wss?:$/.test(address.protocol) && !address.hash) return address;
    // The text is not repeated, because OBS's own connect links hold the password.
    throw new SetupError(
      'URL must look like ws://127.0.0.1:4455. Correct it, or clear it to use Host and Port.',
    );
  }
  if (!Number.isInteger(port)) throw new SetupError(`Port must be a whole number, but is ${port}.`);
  const name = host.trim();
  const address = URL.parse(`ws://${isIPv6(name) ? `[${name}]` : name}:${port}`);
  if (address && !/[/\\?#@]/.test(name)) return address;
  throw new SetupError(`Host must be a name or an IP address, such as 127.0.0.1, but is "${excerpt(host)}".`);
}
