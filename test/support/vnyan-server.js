import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';

/** VNyan's receiver, which takes plain text at /vnyan and never answers. */
export async function vnyanServer() {
  const sockets = new WebSocketServer({
    host: '127.0.0.1',
    port: 0,
    verifyClient: ({ req }, decide) => decide(req.url === '/vnyan', 501),
  });
  await once(sockets, 'listening');
  const drop = () => sockets.clients.forEach((socket) => socket.terminate());
  onTestFinished(() => {
    drop();
    sockets.close();
  });
  const received = [];
  sockets.on('connection', (socket) => socket.on('message', (data) => received.push(String(data))));
  const url = `ws://127.0.0.1:${sockets.address().port}/vnyan`;
  return { url, received, drop, listening: () => sockets.clients.size };
}

/** Does what a WebSocket Message node in a VNyan graph does. */
export async function forwardTo(host, ...messages) {
  const socket = new WebSocket(`${host.origin.replace('http', 'ws')}/vnyan`);
  await once(socket, 'open');
  for (const message of messages) socket.send(message);
  socket.close();
  await once(socket, 'close');
}
