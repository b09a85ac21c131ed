import { networkInterfaces } from 'node:os';

/** Adapters of containers, virtual machines and tunnels, which a phone on the Wi-Fi seldom reaches. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|vmware|virtualbox|vboxnet|tun|utun|tap|wg|zt|tailscale)/i;

/** This computer's addresses, the likeliest to be its home network's first. */
export function lanAddresses(adapters = networkInterfaces()): string[] {
  return Object.entries(adapters)
    .flatMap(([name, addresses = []]) =>
      addresses
        .filter(
          ({ family, internal, address }) => family === 'IPv4' && !internal && !/^169\.254\./.test(address),
        )
        .map(({ address }) => ({
          address,
          rank: (VIRTUAL.test(name) ? 2 : 0) + (/^192\.168\./.test(address) ? 0 : 1),
        })),
    )
    .sort((a, b) => a.rank - b.rank)
    .map(({ address }) => address);
}
