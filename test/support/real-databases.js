import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { generate } from 'selfsigned';
import { locate } from '../../scripts/programs.js';

export const PASSWORD = 'p@ss wörd';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A folder with a certificate for 127.0.0.1, and who to run as: neither server agrees to be root. */
async function prepare() {
  const folder = mkdtempSync(join(tmpdir(), 'wiredeck-db-'));
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  const owner = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  const pems = await generate([{ name: 'commonName', value: 'Test database' }], {
    ...{ keyType: 'ec', algorithm: 'sha256' },
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  });
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  writeFileSync(key, pems.private, { mode: 0o600 });
  writeFileSync(cert, pems.cert);
  if (owner) for (const path of [folder, key, cert]) chownSync(path, owner.uid, owner.gid);
  const options = { ...owner, cwd: folder, env: { PATH: process.env.PATH } };
  return { folder, data: join(folder, 'data'), key, cert, ca: pems.cert, options };
}

/** Starts the server and waits until `connect` works. Another port is tried if some program took this one first. */
async function serve({ folder, options, ca }, program, argumentsFor, connect, signal, tries = 3) {
  const port = await freePort();
  const child = spawn(program, argumentsFor(port), { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
  let said = '';
  child.stderr.on('data', (chunk) => (said = (said + chunk).slice(-2_000)));
  const exited = once(child, 'exit');
  while (child.exitCode === null && child.signalCode === null) {
    const admin = await connect(port).catch(() => sleep(20));
    if (!admin) continue;
    async function stop() {
      await admin.end();
      child.kill(signal);
      await exited;
      rmSync(folder, { recursive: true, force: true });
    }
    return { port, ca, stop, run: (text) => admin.query(text) };
  }
  if (tries === 1) throw new Error(`${program} did not start: ${said}`);
  return serve({ folder, options, ca }, program, argumentsFor, connect, signal, tries - 1);
}

/** Each gives a server with the database `panel` and the user `reader`. `run` is its administrator's session there. */
export async function startPostgres() {
  const place = await prepare();
  const { folder, data, key, cert, options } = place;
  const program = locate('postgres');
  const init = ['-D', data, '-U', 'admin', '-E', 'UTF8', '--no-locale', '--no-sync', '--wal-segsize=1'];
  const auth = ['--auth-local=trust', '--auth-host=scram-sha-256'];
  await promisify(execFile)(join(dirname(program), 'initdb'), [...init, ...auth], options);
  const settings = [
    'fsync=off',
    'ssl=on',
    `ssl_key_file=${key}`,
    `ssl_cert_file=${cert}`,
    'timezone=Asia/Tokyo',
  ];
  const argumentsFor = (port) => [
    ...['-D', data, '-h', '127.0.0.1', '-p', String(port), '-k', folder],
    ...settings.flatMap((setting) => ['-c', setting]),
  ];
  async function connect(port) {
    const as = (database) => new pg.Client({ host: folder, port, user: 'admin', database });
    const first = await as('postgres').connect();
    await first.query('CREATE DATABASE panel');
    await first.end();
    return as('panel').connect();
  }
  const server = await serve(place, program, argumentsFor, connect, 'SIGQUIT');
  await server.run(`CREATE USER reader PASSWORD '${PASSWORD}';
    ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO reader`);
  return server;
}

export async function startMariaDb() {
  const place = await prepare();
  const { folder, data, key, cert, options } = place;
  const socketPath = join(folder, 'socket');
  const common = [
    ...['--no-defaults', `--datadir=${data}`, '--skip-name-resolve', `--tmpdir=${folder}`],
    // InnoDB takes most of the time to start and stop, and no test depends on the engine.
    ...['--skip-innodb', '--default-storage-engine=MyISAM', '--aria-sync-log-dir=NEVER', '--debug-no-sync'],
  ];
  const init = ['--skip-test-db', '--auth-root-authentication-method=normal'];
  await promisify(execFile)('mariadb-install-db', [...common, ...init], options);
  const argumentsFor = (port) => [
    ...[...common, '--bind-address=127.0.0.1', `--port=${port}`, `--socket=${socketPath}`],
    ...[`--ssl-key=${key}`, `--ssl-cert=${cert}`, '--default-time-zone=+09:00'],
    // In this mode, a value that a client escapes with backslashes breaks out of its quotes.
    '--sql-mode=NO_BACKSLASH_ESCAPES',
  ];
  const connect = () => mysql.createConnection({ socketPath, user: 'root', multipleStatements: true });
  const server = await serve(place, locate('mariadbd'), argumentsFor, connect, 'SIGKILL');
  await server.run(`CREATE DATABASE panel CHARACTER SET utf8mb4; USE panel;
    CREATE USER reader IDENTIFIED BY '${PASSWORD}'; GRANT ALL ON panel.* TO reader`);
  return server;
}
