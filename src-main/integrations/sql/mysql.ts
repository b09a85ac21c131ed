import { connect } from 'node:net';
import { MysqlQueryCompiler, sql } from 'kysely';
import { createConnection, type RowDataPacket } from 'mysql2/promise';
import { codeOf } from '#shared/errors';
import type { Dialect, Failure } from './dialect';
import type { Kind } from './values';

const TYPES: [RegExp, Kind][] = [
  [/^((tiny|small|medium|big)?int|year|bit)$/, 'integer'],
  [/^decimal$/, 'decimal'],
  [/^(float|double)$/, 'float'],
  [/^date$/, 'date'],
  [/^datetime$/, 'datetime'],
  [/^timestamp$/, 'instant'],
  [/binary|blob|geom|point|linestring|polygon/, 'binary'],
  [/^json$/, 'json'],
];

const FAILURES: [RegExp, Failure][] = [
  [/ACCESS_DENIED|^ER_BAD_DB_ERROR$|^ER_HOST_NOT_PRIVILEGED$/, 'login'],
  [/^HANDSHAKE_NO_SSL_SUPPORT$/, 'noTls'],
  [/^ER_SECURE_TRANSPORT_REQUIRED$/, 'needsTls'],
  [/^ER_QUERY_TIMEOUT$/, 'timeout'],
  [/^(ER_BAD_FIELD_ERROR|ER_NO_SUCH_TABLE)$/, 'staleSchema'],
  // The value has a character that the column's character set lacks.
  [/^(ER_CANT_AGGREGATE_2COLLATIONS|ER_IMPOSSIBLE_STRING_CONVERSION)$/, 'noSuchValue'],
];

/** MariaDB's own number, which the library gives MySQL's name for. */
const MARIADB_TIMEOUT = 1969;

const COLUMNS = `
  SELECT NULL, CAST(table_name AS CHAR), CAST(table_name AS CHAR), CAST(column_name AS CHAR), CAST(data_type AS CHAR),
    CAST(IF(column_key = 'PRI', ordinal_position, 0) AS CHAR)
  FROM information_schema.columns
  WHERE table_schema = DATABASE() AND CAST(privileges AS CHAR) LIKE '%select%'
  ORDER BY table_name, ordinal_position`;

export const dialect: Dialect = {
  compiler: new MysqlQueryCompiler(),
  columns: COLUMNS,

  async open({ host, port, database, user, password, timeout }, tls, link) {
    const socket = connect(host.startsWith('/') ? { path: host } : { host, port, noDelay: true });
    link.signal.addEventListener('abort', () => socket.destroy());
    const connection = await createConnection({
      ...{ host, database, user, password, rowsAsArray: true, maxPreparedStatements: 100 },
      // For an IP address the library tells Node no name, and Node would hold the certificate against "localhost".
      stream: Object.assign(socket, { _host: host }),
      ssl: tls && { ca: tls.ca, rejectUnauthorized: true, verifyIdentity: tls.checksName },
      flags: ['-LOCAL_FILES'],
    });
    connection.on('error', (error) => link.lost(error));
    socket.on('close', () => link.lost(new Error('the server closed the connection')));
    const [[first]] = await connection.query<RowDataPacket[]>('SELECT VERSION()');
    const version = String(first?.[0]);
    const isMaria = /mariadb/i.test(version);
    const limit = isMaria
      ? `max_statement_time = ${timeout}`
      : `max_execution_time = ${Math.round(timeout * 1000)}`;
    await connection.query('SET SESSION TRANSACTION READ ONLY');
    await connection.query(`SET SESSION time_zone = '+00:00', autocommit = 1, ${limit}`);
    return {
      version: `${isMaria ? 'MariaDB' : 'MySQL'} ${version.split('-')[0]}`,
      // Only `execute` binds. `query`, which Kysely's own driver calls, would paste values into the statement.
      query: async (text, values) => (await connection.execute(text, values))[0],
    };
  },

  kindOf: (type) => TYPES.find(([types]) => types.test(type))?.[1] ?? 'text',

  select(column, kind) {
    if (kind === 'binary') return sql`HEX(${column})`;
    // A BIT is a string of bytes until it is used as a number.
    return kind === 'integer' ? sql`CAST(${column} + 0 AS CHAR)` : sql`CAST(${column} AS CHAR)`;
  },

  equals(column, kind, value) {
    if (kind === 'binary') return sql`${column} = UNHEX(${value})`;
    // Against text, a number is compared as a float, in which two long ids can be equal.
    if (kind === 'integer' || kind === 'decimal') return sql`${column} = CAST(${value} AS DECIMAL(65, 30))`;
    // A FLOAT holds no 1.1, although it shows one.
    if (kind === 'float') return sql`CAST(${column} AS CHAR) + 0 = ${value}`;
    if (kind !== 'text') return sql`${column} = ${value}`;
    // The first test uses the index. By itself it would overlook letter case, accents and spaces at the end.
    return sql`${column} = ${value} AND CAST(CAST(${column} AS CHAR) AS BINARY) = CAST(${value} AS BINARY)`;
  },

  classify(error) {
    if (error instanceof Error && 'errno' in error && error.errno === MARIADB_TIMEOUT) return 'timeout';
    return FAILURES.find(([codes]) => codes.test(codeOf(error) ?? ''))?.[1];
  },
};
