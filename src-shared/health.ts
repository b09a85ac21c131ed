/** What can be refused or dropped to keep memory bounded. The keys are part of `GET /health`. */
export const OVERFLOWS = {
  queuedRuns: "Events that found a deck's queue full",
  waitingRuns: 'Runs stopped because too much was waiting in their deck',
  chatMessages: 'Chat messages dropped behind a deck that was slow to moderate them',
  recordEvents: 'Changes to records that fired no trigger, because too many were waiting',
  slowReaders: 'Pages and programs disconnected because they stopped reading',
  outputLines: 'Console lines not printed, because nothing read the standard output',
};

export type OverflowKind = keyof typeof OVERFLOWS;
export type OverflowCounts = Record<OverflowKind, number>;

export interface HealthView {
  /** Decks were left stopped, and plugins off. */
  safeStart: boolean;
  /** Since this host started. */
  dropped: OverflowCounts;
}
