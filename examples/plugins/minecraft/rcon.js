import { once } from 'node:events';
import { connect } from 'node:net';
import { SetupError } from 'wiredeck/plugin';

const COMMAND = 2;
const LOGIN = 3;
const REFUSED = -1;
const REPLY_MS = 10_000;

/** A packet is its length, an id, a type, and a text with two zero bytes after it. */
function packet(id, type, body) {
  const bytes = Buffer.concat([Buffer.alloc(12), Buffer.from(body), Buffer.alloc(2)]);
  [bytes.length - 4, id, type].forEach((value, index) => bytes.writeInt32LE(value, 4 * index));
  return bytes;
}

/**
 * Logs in to a server's remote console, and gives a function that runs a command there.
 * @param {{ host: string, port: number, password: string }} settings
 * @param {import('wiredeck/plugin').Link} link
 * @returns {Promise<(command: string) => Promise<string>>}
 */
export async function openConsole({ host, port, password }, link) {
  const socket = connect({ host, port, signal: link.signal });
  const lost = (cause) =>
    link.lost(
      new Error(`No console at ${host}:${port} (${cause}). Is the server running, with enable-rcon=true?`),
    );
  socket.on('error', (error) => lost(error.message));
  socket.on('close', () => lost('it closed the connection'));

  let unread = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 14) {
      const end = 4 + unread.readInt32LE(0);
      if (end < 14) return lost('something else answered');
      if (unread.length < end) return;
      const id = unread.readInt32LE(4);
      if (id === REFUSED)
        return link.lost(
          new SetupError('The server refused the password. It is rcon.password in server.properties.'),
        );
      socket.emit(`reply ${id}`, unread.toString('utf8', 12, end - 2));
      unread = unread.subarray(end);
    }
  });

  let lastId = 0;
  async function exchange(type, body) {
    if (socket.destroyed) throw new Error('The connection to Minecraft has ended.');
    socket.write(packet(++lastId, type, body));
    const silence = setTimeout(() => socket.destroy(new Error('it does not answer')), REPLY_MS);
    const [reply] = await once(socket, `reply ${lastId}`).finally(() => clearTimeout(silence));
    return reply;
  }

  await exchange(LOGIN, password);
  // The server reads one packet at a time, so each command waits for the one before it.
  let line = Promise.resolve('');
  return (command) => {
    const reply = line.then(() => exchange(COMMAND, command));
    line = reply.catch(() => '');
    return reply;
  };
}
