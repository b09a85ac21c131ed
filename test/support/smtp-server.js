import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { generate } from 'selfsigned';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

const { private: key, cert } = await generate([{ name: 'commonName', value: 'mail' }], {
  keyType: 'ec',
  algorithm: 'sha256',
  extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
});

const refusal = (responseCode, text) => Object.assign(new Error(text), { responseCode });

/**
 * A real SMTP server on loopback, which ends with the test. `env` points Wiredeck at it, and `mails` holds what
 * arrived, as mailparser reads it, with the envelope's `sender` and `recipients`, and whether it was `secure`.
 *
 * It refuses recipients whose name begins with "unknown". With `login: [user, password]` it demands that login.
 * While `state.hangUp` or `state.silent` is set, it takes a mail but never says so. Other options go to smtp-server.
 */
export async function smtpServer({ login, ...options } = {}) {
  const mails = [];
  const logins = [];
  const state = { hangUp: false, silent: false };
  const sockets = new Set();
  const drop = () => sockets.forEach((socket) => socket.destroy());
  const server = new SMTPServer({
    ...{ key, cert },
    authOptional: !login,
    disableReverseLookup: true,
    ...options,
    onAuth({ username, password }, { secure }, done) {
      logins.push({ username, secure });
      const right = username === login?.[0] && password === login[1];
      done(right ? null : refusal(535, 'Wrong login'), { user: username });
    },
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith('unknown') ? refusal(550, 'No such user') : null),
    async onData(stream, { envelope, secure }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      mails.push({ ...(await simpleParser(stream)), sender: envelope.mailFrom.address, recipients, secure });
      if (state.hangUp) drop();
      else if (!state.silent) done();
    },
  });
  // A client that refuses the certificate shows up as an error here.
  server.on('error', () => undefined);
  server.server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.server.address();
  const close = () => new Promise((resolve) => (server.server.close(resolve), drop()));
  onTestFinished(close);
  const credentials = login ? `${login.map(encodeURIComponent).join(':')}@` : '';
  const url = `${options.secure ? 'smtps' : 'smtp'}://${credentials}127.0.0.1:${port}`;
  const env = { WIREDECK_SMTP_URL: url, WIREDECK_SMTP_FROM: 'Support <support@example.com>' };
  return { port, url, env, cert, mails, logins, state, close };
}
