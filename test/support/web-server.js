import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';

export const json = (response, status, data, headers) =>
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(data));

/** Answers HTTP with `handle`, takes WebSockets on the same port, and keeps all that it gets. */
export async function startWebServer(
  handle = (_, response) => json(response, 200, {}),
  create = createServer,
) {
  const requests = [];
  const messages = [];
  const connections = [];
  const server = create(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await text(incoming), closed: false };
    response.on('close', () => (request.closed = true));
    requests.push(request);
    handle(request, response);
  });
  const sockets = new WebSocketServer({ server }).on('connection', (socket, { url, headers }) => {
    connections.push({ socket, url, headers });
    socket.on('message', (message) => messages.push(String(message)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  return {
    ...{ host, origin: `http://${host}`, requests, messages, connections },
    openSockets: () => sockets.clients.size,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
