import { useEffect, useState } from 'react';
import type { RecordsPage, RecordsView, TableSummary } from '#main/host/records/page';
import { PAGE_ROWS } from '../dock/paged-rows';
import { rpc } from '../state/rpc';

export type Query = Omit<RecordsView, 'from' | 'count'>;

export function useTables(): TableSummary[] | undefined {
  const [tables, setTables] = useState<TableSummary[]>();
  useEffect(() => {
    const subscription = rpc.records.tables.subscribe(undefined, { onData: setTables });
    return () => subscription.unsubscribe();
  }, []);
  return tables;
}

/** `query` must be memoised. While `frozen`, rows stay where they are, so that the one being edited does not move away. */
export function useRecordsPage(query: Query, from: number, frozen = false): RecordsPage | undefined {
  const [page, setPage] = useState<RecordsPage>();
  useEffect(() => {
    if (frozen) return;
    const subscription = rpc.records.page.subscribe(
      { ...query, from, count: PAGE_ROWS },
      { onData: setPage },
    );
    return () => subscription.unsubscribe();
  }, [query, from, frozen]);
  return page;
}

const TYPING_MS = 150;

/** A search reads the whole table, so it waits for a pause in the typing. */
export function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
