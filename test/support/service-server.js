import { onTestFinished } from 'vitest';
import { json, startWebServer } from './web-server';

/**
 * A web server that ends with the test, and can act out what any service does on a bad day. While `state.outage` is
 * set, that function answers every request.
 */
export async function serviceServer(clock, handle) {
  const state = { outage: undefined };
  let limit = { end: 0, refused: 0 };
  const server = await startWebServer((request, response) => {
    if (state.outage) return state.outage(response);
    if (clock.now() >= limit.end) return handle(request, response);
    limit.refused++;
    json(response, 429, {}, { 'retry-after': String(Math.ceil((limit.end - clock.now()) / 1000)) });
  });
  onTestFinished(server.close);
  return {
    ...server,
    state,
    /** Gives a function that counts the refused requests. */
    limit(seconds) {
      limit = { end: clock.now() + seconds * 1000, refused: 0 };
      return () => limit.refused;
    },
  };
}
