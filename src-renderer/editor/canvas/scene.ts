import type { GraphScope } from '#shared/deck/ports';
import type { DeckNode, Point, Wire } from '#shared/deck/schema';
import { endOf, nodeOf, portOf, wireKey } from '#shared/deck/wires';
import type { Box } from './geometry';
import { faceOf, NODE_WIDTH, type Face, type Side, type Socket } from './node-face';

/** A node as it is drawn. Its place runs ahead of the deck's while it is being dragged. */
export interface NodeView extends Box {
  node: DeckNode;
  face: Face;
}

export interface SocketView {
  view: NodeView;
  socket: Socket;
}

export interface WireView {
  wire: Wire;
  /** Its name in the activity feed. */
  key: string;
  from: SocketView;
  to: SocketView;
}

export interface Scene {
  nodes: NodeView[];
  byId: Map<string, NodeView>;
  wires: WireView[];
}

export const EMPTY_SCENE: Scene = { nodes: [], byId: new Map(), wires: [] };

export function socketPoint({ view, socket }: SocketView): Point {
  return [socket.side === 'inputs' ? view.x : view.x + view.width, view.y + socket.y];
}

export const socketEnd = ({ view, socket }: SocketView): string => endOf(view.node.id, socket.port.id);

export function findSocket({ byId }: Pick<Scene, 'byId'>, end: string, side: Side): SocketView | undefined {
  const view = byId.get(nodeOf(end));
  const socket = view?.face.sockets.find(
    (candidate) => candidate.side === side && candidate.port.id === portOf(end),
  );
  return view && socket && { view, socket };
}

/** A deck written by hand may give no places. Such nodes go in rows, in file order. */
const fallbackPlace = (index: number): Point => [
  (index % 5) * (NODE_WIDTH + 80),
  Math.floor(index / 5) * 240,
];

export function buildScene(scope: GraphScope, prefix: string): Scene {
  const { nodes, wires } = scope.graph;
  const wired = new Map(
    nodes.map(({ id }) => [id, { inputs: new Set<string>(), outputs: new Set<string>() }]),
  );
  for (const [from, to] of wires) {
    wired.get(nodeOf(from))?.outputs.add(portOf(from));
    wired.get(nodeOf(to))?.inputs.add(portOf(to));
  }
  const views = nodes.map((node, index): NodeView => {
    const face = faceOf(node, scope, wired.get(node.id) ?? { inputs: new Set(), outputs: new Set() });
    const [x, y] = node.at ?? fallbackPlace(index);
    return { node, face, x, y, width: face.width, height: face.height };
  });
  const byId = new Map(views.map((view) => [view.node.id, view]));
  const wireViews = wires.flatMap((wire): WireView[] => {
    const [from, to] = [findSocket({ byId }, wire[0], 'outputs'), findSocket({ byId }, wire[1], 'inputs')];
    return from && to ? [{ wire, key: wireKey(prefix, wire), from, to }] : [];
  });
  return { nodes: views, byId, wires: wireViews };
}
