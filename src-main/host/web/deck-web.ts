import type { Clock } from '#shared/clock';
import {
  WEB_DEFAULTS,
  type CredentialInfo,
  type Destination,
  type Web,
  type WebRequest,
  type WebResponse,
} from '#shared/declare/web';
import type { Credentials } from './credentials';
import { exchange } from './exchange';
import { Route, type Scheme } from './route';
import { Sockets } from './sockets';

/** Decks' one way to the network. It adds credentials, so that no node ever holds a secret. */
export class DeckWeb implements Web {
  readonly #sockets: Sockets;
  readonly #underWay = new Set<AbortController>();

  constructor(
    private readonly store: Credentials,
    private readonly clock: Clock,
  ) {
    this.#sockets = new Sockets(clock);
  }

  request(request: WebRequest): Promise<WebResponse> {
    return this.#reach(request, 'http', (route, signal) => exchange(route, request, signal));
  }

  send(destination: Destination, text: string): Promise<void> {
    return this.#reach(destination, 'ws', (route, signal) => this.#sockets.send(route, text, signal));
  }

  credential(name: string): CredentialInfo {
    return this.store.get(name).info;
  }

  credentials(): CredentialInfo[] {
    return this.store.list();
  }

  close(): void {
    for (const work of this.#underWay) work.abort(new Error('Wiredeck is closing.'));
    this.#sockets.close();
  }

  async #reach<T>(
    destination: Destination,
    scheme: Scheme,
    work: (route: Route, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const { credential, seconds = WEB_DEFAULTS.seconds, signal } = destination;
    signal?.throwIfAborted();
    const route = new Route(destination, scheme, credential ? this.store.get(credential) : undefined);
    const ending = new AbortController();
    const aborted = new Promise<never>((_, reject) => ending.signal.addEventListener('abort', reject));
    const stop = (): void => ending.abort(signal?.reason);
    const cancel = this.clock.after(seconds * 1000, () =>
      ending.abort(new Error(`${route.name} did not answer within ${seconds} s.`)),
    );
    signal?.addEventListener('abort', stop);
    this.#underWay.add(ending);
    try {
      return await Promise.race([work(route, ending.signal), aborted]);
    } catch (error) {
      ending.signal.throwIfAborted();
      throw error;
    } finally {
      cancel();
      signal?.removeEventListener('abort', stop);
      this.#underWay.delete(ending);
    }
  }
}
