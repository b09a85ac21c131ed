import { checkServerIdentity } from 'node:tls';
import { PostgresQueryCompiler, sql } from 'kysely';
import pg from 'pg';
import { codeOf, messageOf } from '#shared/errors';
import { own } from '#shared/json';
import type { Dialect } from './dialect';
import type { Kind } from './values';

const TYPES: Record<string, Kind> = {
  ...{ int2: 'integer', int4: 'integer', int8: 'integer', numeric: 'decimal' },
  ...{ float4: 'float', float8: 'float', bool: 'boolean', bytea: 'binary' },
  ...{ date: 'date', timestamp: 'datetime', timestamptz: 'instant' },
  ...{ json: 'json', jsonb: 'json', array: 'json' },
};

// The information schema lacks materialized views. A domain counts as the type that it is made from.
const COLUMNS = `
  SELECT n.nspname::text,
    CASE WHEN pg_table_is_visible(c.oid) THEN c.relname::text ELSE n.nspname || '.' || c.relname END,
    c.relname::text, a.attname::text,
    CASE WHEN t.typcategory = 'A' THEN 'array' ELSE coalesce(b.typname, t.typname)::text END,
    coalesce(array_position(k.conkey, a.attnum), 0)::text
  FROM pg_class c
    JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    JOIN pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_type b ON b.oid = t.typbasetype
    LEFT JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
    AND n.nspname !~ '^(pg_|information_schema$)'
    AND has_schema_privilege(n.oid, 'USAGE') AND has_column_privilege(c.oid, a.attnum, 'SELECT')
  ORDER BY 2, a.attnum`;

const SESSION = `
  SELECT current_setting('server_version'), set_config('default_transaction_read_only', 'on', false),
    set_config('TimeZone', 'UTC', false), set_config('DateStyle', 'ISO', false),
    set_config('statement_timeout', $1, false)`;

export const dialect: Dialect = {
  compiler: new PostgresQueryCompiler(),
  columns: COLUMNS,

  async open({ host, port, database, user, password, timeout }, tls, link) {
    const client = new pg.Client({
      ...{ host, port, database, user, application_name: 'Wiredeck' },
      // Given an empty text, the library would try PGPASSWORD and ~/.pgpass.
      password: () => password,
      ssl: tls
        ? {
            ca: tls.ca,
            rejectUnauthorized: true,
            checkServerIdentity: (_name, peer) =>
              tls.checksName ? checkServerIdentity(host, peer) : undefined,
          }
        : false,
    });
    client.on('error', (error) => link.lost(error));
    link.signal.addEventListener('abort', () => void client.end());
    await client.connect();
    const { rows } = await client.query<string[]>({
      text: SESSION,
      values: [Math.round(timeout * 1000)],
      rowMode: 'array',
    });
    return {
      version: `PostgreSQL ${rows[0]?.[0]?.split(' ')[0]}`,
      query: async (text, values) => (await client.query({ text, values, rowMode: 'array' })).rows,
    };
  },

  kindOf: (type) => own(TYPES, type) ?? 'text',

  select(column, kind) {
    if (kind === 'binary') return sql`encode(${column}, 'hex')`;
    // Unlike a cast, this writes an inet without "/32", as the server's own tools do.
    if (kind === 'text') return sql`to_json(${column}) #>> '{}'`;
    return kind === 'json' ? sql`to_json(${column})::text` : sql`${column}::text`;
  },

  equals: (column, kind, value) =>
    kind === 'binary' ? sql`${column} = decode(${value}, 'hex')` : sql`${column} = ${value}`,

  classify(error) {
    const code = codeOf(error) ?? '';
    const message = messageOf(error);
    if (code === '28000' && /no encryption|SSL off/.test(message)) return 'needsTls';
    if (/^(28|3D000)/.test(code) || /^SASL.*password/.test(message)) return 'login';
    if (/does not support SSL/.test(message)) return 'noTls';
    if (code === '57014') return 'timeout';
    if (code === '42703' || code === '42P01') return 'staleSchema';
    // The value is not of the column's type, such as a UUID, an enum or a smallint.
    const inParameter = error instanceof pg.DatabaseError && error.where?.includes('$1');
    return code.startsWith('22') && inParameter ? 'noSuchValue' : undefined;
  },
};
