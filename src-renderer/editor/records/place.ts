import { create } from 'zustand';
import { showRecords } from '../state/tabs';

/** Where the user is in the Records tab. It lasts while a deck's tab is in front. */
export const usePlace = create<{ table?: string; tickets: boolean }>(() => ({ tickets: false }));

export const showTable = (table: string): void => usePlace.setState({ table, tickets: false });

export function showTickets(): void {
  usePlace.setState({ tickets: true });
  showRecords();
}
