/** How each state of a connection is shown. */
export const STATES = {
  off: { label: 'Not connected', tone: 'info' },
  connecting: { label: 'Connecting…', tone: 'warning' },
  connected: { label: 'Connected', tone: 'success' },
  retrying: { label: 'Reconnecting…', tone: 'warning' },
  failed: { label: 'Cannot connect', tone: 'error' },
} satisfies Record<string, StateLook>;

export interface StateLook {
  label: string;
  tone: 'info' | 'success' | 'warning' | 'error';
}
