import type { JsonObject } from '../json';
import type { TableSchema } from './records';

export interface Search {
  table: string;
  column: string;
  value: string;
  limit: number;
}

/** Another program's database, which decks can only read. */
export interface ForeignDatabase {
  /** As they were last read, in the terms of the built-in records. */
  readonly tables: TableSchema[];
  readSchema(): Promise<TableSchema[]>;
  /** In the order of the primary key. A value that does not fit the column matches nothing. */
  find(search: Search, signal: AbortSignal): Promise<JsonObject[]>;
}
