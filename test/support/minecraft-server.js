import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A Minecraft server's remote console. `commands` are those it was sent, and `players` those it lists. */
export async function minecraftServer(password) {
  const sockets = new Set();
  const state = { players: [], commands: [], sockets };
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => undefined);
    // Like the real one, it takes each read for one packet.
    socket.on('data', (bytes) => {
      const [id, isLogin] = [bytes.readInt32LE(4), bytes.readInt32LE(8) === 3];
      const body = bytes.toString('utf8', 12, bytes.length - 2);
      if (!isLogin) state.commands.push(body);
      const { players } = state;
      const text =
        body === 'list'
          ? `There are ${players.length} of a max of 20 players online: ${players.join(', ')}`
          : '';
      const reply = Buffer.alloc(14 + Buffer.byteLength(text));
      reply.writeInt32LE(reply.length - 4, 0);
      reply.writeInt32LE(isLogin && body !== password ? -1 : id, 4);
      reply.writeInt32LE(isLogin ? 2 : 0, 8);
      reply.write(text, 12);
      socket.write(reply);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return Object.assign(state, { port: server.address().port });
}
