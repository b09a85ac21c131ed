import type { Services } from '#shared/declare/service';
import type { Json } from '#shared/json';
import { LIMITS } from '#shared/limits';
import type { FetchRequest } from './turn-output';

/** The host's side of `fetch`. Stored credentials are out of its reach. */
export async function fetchFor(
  { deck, web }: Services,
  request: FetchRequest,
  signal: AbortSignal,
): Promise<Json> {
  if (!deck) throw new Error('fetch does not reach outside in a simulation or a dry run.');
  if (!deck.mayFetch())
    throw new Error(
      'This deck may not use fetch. Turn on "Code may use the network" in the deck\'s inspector.',
    );
  const limits = { seconds: LIMITS.fetchSeconds, maxBytes: LIMITS.fetchBytes };
  const { status, statusText, headers, body } = await web.request({ ...request, ...limits, signal });
  return { status, statusText, headers, body: new TextDecoder().decode(body) };
}
