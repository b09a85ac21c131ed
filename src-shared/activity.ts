import type { LogLevel } from './event';
import type { Json } from './json';

/** What a node last did. */
export interface NodeStatus {
  error?: string;
  result?: Json;
  /** A button's label, as its template or wire gives it now. */
  label?: string;
  /** How many branches are parked at it. */
  waiting?: number;
}

/** What happened in a deck since the last report. Nodes are named by path, and wires by `wireKey`. */
export interface Activity {
  wires: string[];
  nodes: [path: string, status: NodeStatus][];
}

export interface ConsoleLine {
  id: number;
  time: number;
  level: LogLevel;
  /** The deck's or the connection's name. */
  source: string;
  text: string;
  node?: { deckId: string; path: string; title: string };
}
