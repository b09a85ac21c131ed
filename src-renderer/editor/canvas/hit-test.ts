import type { Point } from '#shared/deck/schema';
import { between, contains, distance, distanceToWire, grow, slack } from './geometry';
import type { Row } from './node-face';
import { socketPoint, type NodeView, type Scene, type SocketView, type WireView } from './scene';

export type Hit =
  | ({ kind: 'socket' } & SocketView)
  | { kind: 'node'; view: NodeView; row?: Row }
  | { kind: 'wire'; wire: WireView }
  | { kind: 'nothing' };

const SOCKET_REACH = 10;
const WIRE_REACH = 7;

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

/** What lies under a point. `near` is the topmost node there, or just beside it, where its sockets stick out. */
export function hitTest(scene: Scene, near: NodeView | undefined, point: Point, zoom: number): Hit {
  if (near) {
    const socket = near.face.sockets.find(
      (socket) => distance(point, socketPoint({ view: near, socket })) <= SOCKET_REACH,
    );
    if (socket) return { kind: 'socket', view: near, socket };
    const inside: Point = [point[0] - near.x, point[1] - near.y];
    const row = near.face.rows.find(({ kind, box }) => kind !== 'label' && contains(box, inside));
    if (contains(near, point)) return { kind: 'node', view: near, row };
  }
  const wire = wireNear(scene.wires, point, WIRE_REACH / Math.min(zoom, 1));
  return wire ? { kind: 'wire', wire } : { kind: 'nothing' };
}
