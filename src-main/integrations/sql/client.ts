import { createQueryId, sql } from 'kysely';
import { z } from 'zod';
import type { Clock } from '#shared/clock';
import type { ForeignDatabase, Search } from '#shared/declare/database';
import type { TableSchema } from '#shared/declare/records';
import { excerpt } from '#shared/errors';
import type { JsonObject } from '#shared/json';
import type { Dialect, Table } from './dialect';
import { KINDS, readCell, toParameter } from './values';

/** A signal that aborts while the query waits for its turn keeps it from being sent. */
export type Query = (text: string, parameters: string[], signal?: AbortSignal) => Promise<unknown>;

/** After this long, a lookup first asks whether columns have been added. */
const SCHEMA_LASTS_MS = 60_000;

const rowsSchema = z.array(z.array(z.string().nullable()));
const name = z.string();
const columnsSchema = z.array(z.tuple([name.nullable(), name, name, name, name, z.coerce.number<string>()]));

/** Finds rows. Every name in a statement is one that the server itself listed, and every value is bound. */
export class SqlClient implements ForeignDatabase {
  tables: TableSchema[] = [];
  #tables = new Map<string, Table>();
  #readAt = -Infinity;
  #reading: Promise<TableSchema[]> | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly query: Query,
    private readonly clock: Clock,
  ) {}

  readSchema(): Promise<TableSchema[]> {
    return (this.#reading ??= this.#read().finally(() => (this.#reading = undefined)));
  }

  async #read(): Promise<TableSchema[]> {
    const tables = new Map<string, Table>();
    const rows = columnsSchema.parse(await this.query(this.dialect.columns, []));
    for (const [schema, listed, table, column, type, key] of rows) {
      if (!tables.has(listed))
        tables.set(listed, { path: schema === null ? [table] : [schema, table], columns: [] });
      tables.get(listed)?.columns.push({ name: column, kind: this.dialect.kindOf(type), key });
    }
    this.#tables = tables;
    this.#readAt = this.clock.now();
    return (this.tables = [...tables].map(([listed, { columns }]) => ({
      name: listed,
      properties: columns.map((column) => ({ name: column.name, type: KINDS[column.kind] })),
    })));
  }

  async find(search: Search, signal: AbortSignal): Promise<JsonObject[]> {
    const known = this.#tables.get(search.table)?.columns.some((column) => column.name === search.column);
    if (!known || this.clock.now() - this.#readAt > SCHEMA_LASTS_MS) await this.readSchema();
    try {
      return await this.#select(search, signal);
    } catch (error) {
      const failure = this.dialect.classify(error);
      if (failure === 'noSuchValue') return [];
      if (failure !== 'staleSchema') throw error;
      await this.readSchema();
      return this.#select(search, signal);
    }
  }

  async #select(search: Search, signal: AbortSignal): Promise<JsonObject[]> {
    const { dialect } = this;
    const table = this.#tables.get(search.table);
    if (!table)
      throw new Error(
        `The database has no table "${excerpt(search.table)}" that this user may read. Pick one from the list.`,
      );
    const { path, columns } = table;
    const join = columns.find((column) => column.name === search.column);
    if (!join)
      throw new Error(`"${search.table}" has no column "${excerpt(search.column)}". Pick one from the list.`);
    if (join.kind === 'json')
      throw new Error(`"${join.name}" holds JSON or an array. Join on a column of single values.`);
    const value = toParameter(search.value, join.kind);
    if (value === undefined) return [];

    const cells = columns.map((column) => dialect.select(sql.id('t', column.name), column.kind));
    const key = columns.filter((column) => column.key > 0).sort((a, b) => a.key - b.key);
    const order =
      key.length > 0 ? sql`ORDER BY ${sql.join(key.map((column) => sql.id('t', column.name)))}` : sql``;
    const statement = sql`SELECT ${sql.join(cells)} FROM ${sql.id(...path)} AS t
      WHERE ${dialect.equals(sql.id('t', join.name), join.kind, value)} ${order} LIMIT ${sql.lit(search.limit)}`;
    const compiled = dialect.compiler.compileQuery(statement.toOperationNode(), createQueryId());
    const rows = rowsSchema.parse(await this.query(compiled.sql, compiled.parameters.map(String), signal));
    return rows.map((row) =>
      Object.fromEntries(
        columns.map((column, index) => [column.name, readCell(row[index] ?? null, column.kind)]),
      ),
    );
  }
}
