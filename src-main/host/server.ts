import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import fastifyStatic from '@fastify/static';
import { applyWSSHandler } from '@trpc/server/adapters/ws';
import Fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import { WebSocketServer } from 'ws';
import { codeOf, messageOf } from '#shared/errors';
import { LIMITS } from '#shared/limits';
import { apiRefusal, offeredToken } from './api/access';
import { routeHttpApi } from './api/http';
import type { ApiRequests } from './api/requests';
import { createCommandSockets } from './api/websocket';
import { appRouter } from './app-router';
import { createOverlaySockets, routeOverlay } from './overlay/routes';
import type { HostParts } from './rpc';

export interface Address {
  host?: string;
  /** 0 takes a free one. Left out, it is the one in the settings. */
  port?: number;
}

export interface Server {
  origin: string;
  close(): Promise<void>;
}

const PAGE_POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

function refuseUpgrade(socket: Duplex, status: string, reason: string): void {
  const head = `HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(reason)}`;
  socket.end(`${head}\r\n\r\n${reason}`, () => socket.destroy());
}

/** Gives the function that closes every socket. */
function routeSockets(app: FastifyInstance, parts: HostParts, requests: ApiRequests): () => void {
  const editors = new WebSocketServer({ noServer: true, maxPayload: 2 * LIMITS.deckBytes });
  applyWSSHandler({
    wss: editors,
    router: appRouter,
    createContext: () => parts,
    keepAlive: { enabled: true, pongWaitMs: 60_000 },
  });
  const commands = createCommandSockets(
    requests,
    (request) => !apiRefusal(request, parts.tokens, parts.settings),
    parts.log,
  );
  const overlays = createOverlaySockets(parts.overlays);
  const servers = new Map([
    ['/rpc', editors],
    ['/ws', commands],
    ['/vnyan', commands],
    ['/overlay/socket', overlays],
  ]);

  app.server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    socket.on('error', () => socket.destroy());
    const path = request.url?.split('?')[0];
    const server = servers.get(path ?? '');
    if (!server) return refuseUpgrade(socket, '404 Not Found', 'Send WebSocket commands to /ws or /vnyan.');
    const door = server === overlays ? 'overlay' : 'editor';
    const tokenRefusal = parts.tokens.opens(door, offeredToken(request))
      ? undefined
      : `This needs the ${door}'s token.`;
    const refusal = server === commands ? apiRefusal(request, parts.tokens, parts.settings) : tokenRefusal;
    if (refusal) return refuseUpgrade(socket, '403 Forbidden', refusal);
    server.handleUpgrade(request, socket, head, (client) => {
      // ws has already sent the close code that says what was wrong.
      client.on('error', () => undefined);
      server.emit('connection', client, request);
    });
  });
  return () =>
    [...editors.clients, ...commands.clients, ...overlays.clients].forEach((client) => client.terminate());
}

async function listen(
  app: FastifyInstance,
  host: string,
  wanted: number | undefined,
  { settings, log }: HostParts,
): Promise<number> {
  const bind = async (port: number): Promise<number> => {
    await app.listen({ host, port });
    const address = app.server.address();
    return typeof address === 'object' && address ? address.port : port;
  };
  const port = wanted ?? settings.values.port;
  try {
    return await bind(port);
  } catch (error) {
    const taken = codeOf(error) === 'EADDRINUSE';
    // Windows answers EACCES for the ports that it has reserved.
    if (wanted !== undefined || !(taken || codeOf(error) === 'EACCES')) {
      const cause = taken ? 'another program is using it. Choose another with --port.' : messageOf(error);
      throw new Error(`Cannot listen on ${host}, port ${port}: ${cause}`, { cause: error });
    }
    const free = await bind(0);
    settings.change({ port: free });
    log.write(
      'warning',
      'Local API',
      `Port ${port} is taken, so Wiredeck uses port ${free}, now and from now on.`,
    );
    return free;
  }
}

/** One port serves the editor's page, its RPC, the overlays and the local API. */
export async function startServer(
  parts: HostParts,
  requests: ApiRequests,
  { host = '127.0.0.1', port }: Address,
): Promise<Server> {
  const app = Fastify({ bodyLimit: LIMITS.requestBytes, forceCloseConnections: true });
  app.addHook('onRequest', (_request, reply, done) => {
    reply.headers({ 'x-content-type-options': 'nosniff', 'content-security-policy': PAGE_POLICY });
    done();
  });
  app.setErrorHandler((error: FastifyError, _request, reply) =>
    reply
      .code(error.statusCode ?? 500)
      .send({ error: error.statusCode === 413 ? 'A request can be at most 1 MB.' : error.message }),
  );
  app.setNotFoundHandler((_request, reply) =>
    reply.code(404).send({ error: 'Nothing is here. Send actions to POST / or GET /?action=NAME.' }),
  );
  await app.register(fastifyStatic, { root: join(parts.appFolder, 'out', 'renderer'), index: false });
  routeHttpApi(app, requests, parts);
  routeOverlay(app, parts.overlays);
  // A refused WebSocket looks like a host that is down, so the page asks here which of the two it is.
  app.get('/rpc', (request, reply) =>
    reply.code(parts.tokens.opens('editor', offeredToken(request.raw)) ? 204 : 403).send(),
  );
  const closeSockets = routeSockets(app, parts, requests);

  const bound = await listen(app, host, port, parts);
  const shown = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return {
    origin: `http://${shown.includes(':') ? `[${shown}]` : shown}:${bound}`,
    async close() {
      closeSockets();
      await app.close();
    },
  };
}
