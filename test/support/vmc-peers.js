import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

// OSC is written and read here byte by byte, so that the product's library is not its own judge.

function string(text) {
  const bytes = Buffer.from(text);
  return Buffer.concat([bytes, Buffer.alloc(4 - (bytes.length % 4))]);
}

function word(method, value) {
  const bytes = Buffer.alloc(4);
  bytes[method](value);
  return bytes;
}

const WRITERS = {
  s: string,
  i: (value) => word('writeInt32BE', value),
  f: (value) => word('writeFloatBE', value),
};

/** `message('Blend/Val', 'sf', 'Joy', 1)` */
export const message = (address, types = '', ...args) =>
  Buffer.concat([
    string(`/VMC/Ext/${address}`),
    string(`,${types}`),
    ...args.map((arg, index) => WRITERS[types[index]](arg)),
  ]);

export const bundle = (...elements) =>
  Buffer.concat([
    string('#bundle'),
    WRITERS.i(0),
    WRITERS.i(1),
    ...elements.flatMap((element) => [WRITERS.i(element.length), element]),
  ]);

export const frame = (values) =>
  bundle(
    ...Object.entries(values).map((entry) => message('Blend/Val', 'sf', ...entry)),
    message('Blend/Apply'),
  );

function read(packet) {
  let at = 0;
  const take = (length) => packet.subarray(at, (at += length));
  const readers = {
    s() {
      const length = packet.indexOf(0, at) - at;
      return take(length + 4 - (length % 4)).toString('utf8', 0, length);
    },
    i: () => take(4).readInt32BE(),
    f: () => take(4).readFloatBE(),
  };
  const address = readers.s();
  if (address !== '#bundle') {
    const types = readers.s().slice(1);
    return [[address.replace('/VMC/Ext/', ''), types, ...[...types].map((type) => readers[type]())]];
  }
  take(8);
  const messages = [];
  while (at < packet.length) messages.push(...read(take(readers.i())));
  return messages;
}

async function bound() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return socket;
}

export async function freePort() {
  const socket = await bound();
  const { port } = socket.address();
  await new Promise((resolve) => socket.close(resolve));
  return port;
}

/** A tracker and an avatar program in one. `received` holds `[address, types, ...args]` for each message. */
export async function vmcPeer() {
  const socket = await bound();
  onTestFinished(() => void socket.close());
  const received = [];
  socket.on('message', (packet) => received.push(...read(packet)));
  return {
    port: socket.address().port,
    received,
    send: (port, packet) => new Promise((resolve) => socket.send(packet, port, '127.0.0.1', resolve)),
  };
}
