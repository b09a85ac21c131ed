import { isDecoration, type Point } from '#shared/deck/schema';
import { between, contains, distance, distanceToWire, grow, slack } from './geometry';
import { HEADER, type Row } from './node-face';
import { socketPoint, type NodeView, type Scene, type SocketView, type WireView } from './scene';

export type Hit =
  | ({ kind: 'socket' } & SocketView)
  | { kind: 'node'; view: NodeView; row?: Row }
  /** The corner that resizes a frame or a note, and the arrow that collapses one. */
  | { kind: 'grip' | 'fold'; view: NodeView }
  | { kind: 'wire'; wire: WireView }
  | { kind: 'nothing' };

const SOCKET_REACH = 10;
const WIRE_REACH = 7;
const GRIP = 18;

export function wireNear(wires: WireView[], point: Point, reach: number): WireView | undefined {
  let nearest: WireView | undefined;
  for (const wire of wires) {
    const [from, to] = [socketPoint(wire.from), socketPoint(wire.to)];
    if (!contains(grow(between(from, to), reach + slack(from, to)), point)) continue;
    const gap = distanceToWire(point, from, to);
    if (gap <= reach) [nearest, reach] = [wire, gap];
  }
  return nearest;
}

function hitIn(view: NodeView, [x, y]: Point): Hit {
  const inside: Point = [x - view.x, y - view.y];
  if (isDecoration(view.node)) {
    if (inside[0] < HEADER && inside[1] < HEADER) return { kind: 'fold', view };
    if (!view.node.folded && inside[0] > view.width - GRIP && inside[1] > view.height - GRIP)
      return { kind: 'grip', view };
  }
  return {
    kind: 'node',
    view,
    row: view.face.rows.find(
      ({ kind, box }) => kind !== 'label' && kind !== 'preview' && contains(box, inside),
    ),
  };
}

/** What lies under a point. `near` is the topmost node there, or just beside it, where its sockets stick out. */
export function hitTest(scene: Scene, near: NodeView | undefined, point: Point, zoom: number): Hit {
  if (near) {
    const socket = near.face.sockets.find(
      (socket) => distance(point, socketPoint({ view: near, socket })) <= SOCKET_REACH,
    );
    if (socket) return { kind: 'socket', view: near, socket };
    if (contains(near, point)) return hitIn(near, point);
  }
  const wire = wireNear(scene.wires, point, WIRE_REACH / Math.min(zoom, 1));
  if (wire) return { kind: 'wire', wire };
  // A frame is held by its header. The rest of it is canvas, to select and add on.
  for (const frame of scene.frames.toReversed()) {
    const hit = contains(frame, point) && hitIn(frame, point);
    if (hit && (hit.kind === 'grip' || point[1] < frame.y + HEADER)) return hit;
  }
  return { kind: 'nothing' };
}
