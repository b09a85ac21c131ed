import type { NodeStatus } from '#shared/activity';
import type { Problem } from '#shared/deck/check';
import type { Point, Wire } from '#shared/deck/schema';
import type { Box } from '../geometry';
import type { Hit } from '../hit-test';
import { EMPTY_SCENE, type NodeView, type Scene, type SocketView } from '../scene';
import { Palette } from './palette';

/** A wire being drawn. */
export interface LooseWire {
  anchor: SocketView;
  tip: Point;
  /** The wire that was picked up, which is not drawn meanwhile. */
  lifted?: Wire;
  /** Why it cannot go where the pointer is. */
  refusal?: string;
  fits(candidate: SocketView): boolean;
}

/** What a run passed. Wires are named by key. */
export interface Trail {
  nodes: ReadonlySet<NodeView>;
  wires: ReadonlySet<string>;
}

/** Everything that a frame shows. Gestures and subscriptions write it; painters only read. */
export interface Picture {
  scene: Scene;
  palette: Palette;
  /** Goes before a node's id to make its path. */
  prefix: string;
  selection: ReadonlySet<string>;
  selectedWire?: Wire;
  /** These two are by node path. */
  statuses: ReadonlyMap<string, NodeStatus>;
  problems: ReadonlyMap<string, Problem>;
  /** When a signal last passed, by wire key. */
  pulses: Map<string, number>;
  /** With one, all that is off it is dimmed. */
  trail?: Trail;
  /** Node paths too: where a test would pause, and where it has. */
  breakpoints?: string[];
  pausedAt?: string;
  hover?: Hit;
  pressed?: boolean;
  loose?: LooseWire;
  marquee?: Box;
  /** The slider under the pointer, which runs ahead of the host. */
  sliding?: { id: string; value: number };
  /** For a painter that had to wait, as for an image. */
  repaint: () => void;
}

export function blankPicture(repaint: () => void): Picture {
  return {
    repaint,
    scene: EMPTY_SCENE,
    palette: new Palette(),
    prefix: '',
    selection: new Set(),
    statuses: new Map(),
    problems: new Map(),
    pulses: new Map(),
  };
}
