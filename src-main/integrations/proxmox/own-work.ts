import type { Clock } from '#shared/clock';
import { parseUpid } from './tasks';

/** How long after a change Proxmox may still act on it in root's name, as HA and reboots do. */
const AFTERMATH_MS = 120_000;

/** Knows which log lines Wiredeck itself caused. A deck that heard them could set itself off for ever. */
export class OwnWork {
  readonly #until = new Map<number, number>();

  constructor(private readonly clock: Clock) {}

  touch(vmid: number): void {
    this.#until.set(vmid, this.clock.now() + AFTERMATH_MS);
  }

  caused({ user, msg }: { user: string; msg: string }, tokenId: string): boolean {
    const task = parseUpid(msg);
    if (user === tokenId || task?.user === tokenId) return true;
    return task?.user === 'root@pam' && this.clock.now() < (this.#until.get(task.vmid) ?? 0);
  }
}
