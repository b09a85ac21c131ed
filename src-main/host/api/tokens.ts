import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../storage/atomic-write';

/** Each token opens its own door and no other. */
export type Door = 'editor' | 'api' | 'overlay';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Kept as files that only the user can read, so that their own scripts can pick them up. */
export class Tokens {
  readonly #tokens = new Map<Door, string>();

  constructor(private readonly folder: string) {
    for (const door of ['editor', 'api', 'overlay'] as const) {
      const saved = existsSync(this.#file(door)) ? readFileSync(this.#file(door), 'utf8').trim() : '';
      if (/^[\w-]{32,}$/.test(saved)) this.#tokens.set(door, saved);
      else this.renew(door);
    }
  }

  #file(door: Door): string {
    return join(this.folder, `${door}.token`);
  }

  of(door: Door): string {
    return this.#tokens.get(door) ?? this.renew(door);
  }

  values(): Iterable<string> {
    return this.#tokens.values();
  }

  renew(door: Door): string {
    const token = randomBytes(24).toString('base64url');
    writeAtomically(this.#file(door), token, 0o600);
    this.#tokens.set(door, token);
    return token;
  }

  opens(door: Door, offered: string | undefined): boolean {
    return offered !== undefined && timingSafeEqual(digest(offered), digest(this.of(door)));
  }
}
