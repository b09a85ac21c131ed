import type { IncomingMessage } from 'node:http';
import { WebSocketServer, type RawData } from 'ws';
import { messageOf } from '#shared/errors';
import { LIMITS } from '#shared/limits';
import type { ApiRequests } from './requests';

const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;

function textOf(data: RawData): string {
  return new TextDecoder().decode(Array.isArray(data) ? Buffer.concat(data) : data);
}

/** Each frame is one command. Nothing is sent back unless a Respond node does it. */
export function createCommandSockets(
  requests: ApiRequests,
  admits: (request: IncomingMessage) => boolean,
): WebSocketServer {
  const server = new WebSocketServer({ noServer: true, maxPayload: LIMITS.requestBytes });
  server.on('connection', (socket, request) => {
    socket.on('message', (data) => {
      // The token may have been renewed, or demanded, since this socket opened.
      if (!admits(request)) return socket.close(POLICY_VIOLATION, 'This needs the current API token.');
      requests.submit({ kind: 'api.websocket', payload: { message: textOf(data) } }).then(
        (answer) => typeof answer === 'object' && socket.send(answer.body),
        (error: unknown) => socket.close(TRY_AGAIN_LATER, `Not stored: ${messageOf(error).slice(0, 30)}`),
      );
    });
  });
  return server;
}
