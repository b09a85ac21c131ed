import type { Islands } from '#shared/deck/islands';
import type { GraphScope } from '#shared/deck/ports';
import { FRAME, type DeckNode, type Graph, type Point, type Wire } from '#shared/deck/schema';
import { endOf, groupBy, nodeOf, portOf, wireKey } from '#shared/deck/wires';
import { encloses, MOST_SWING, type Box } from './geometry';
import { faceOf, HEADER, NODE_WIDTH, type Face, type Side, type Socket, type Wired } from './node-face';

/** A node as it is drawn. Its place runs ahead of the deck's while it is being dragged. */
export interface NodeView extends Box {
  node: DeckNode;
  face: Face;
  /** The collapsed frame that hides it. */
  hiddenBy?: NodeView;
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
  /** From 1, where its output has several signal wires. */
  order?: number;
}

export interface Scene {
  /** What is drawn above the wires. */
  nodes: NodeView[];
  /** Open frames, which lie under everything, the largest first. */
  frames: NodeView[];
  /** Hidden nodes too. */
  byId: Map<string, NodeView>;
  wires: WireView[];
}

export const EMPTY_SCENE: Scene = { nodes: [], frames: [], byId: new Map(), wires: [] };

export function socketPoint({ view, socket }: SocketView): Point {
  return [socket.side === 'inputs' ? view.x : view.x + view.width, view.y + socket.y];
}

/** Rules out most of the wires that are out of view, without working out their curves. */
export function maySee(
  { x, y, width, height }: Box,
  { from: { view: a }, to: { view: b } }: WireView,
): boolean {
  return (
    Math.min(a.y, b.y) < y + height &&
    Math.max(a.y + a.height, b.y + b.height) > y &&
    Math.min(a.x + a.width, b.x) - MOST_SWING < x + width &&
    Math.max(a.x + a.width, b.x) + MOST_SWING > x
  );
}

export const socketEnd = ({ view, socket }: SocketView): string => endOf(view.node.id, socket.port.id);

export const isOpenFrame = ({ node }: NodeView): boolean => node.type === FRAME && !node.folded;

/** The node itself, or the collapsed frame that stands in for it. */
export const shownAs = (view: NodeView): NodeView => (view.hiddenBy ? shownAs(view.hiddenBy) : view);

function findSocket(byId: Scene['byId'], end: string, side: Side): SocketView | undefined {
  const view = byId.get(nodeOf(end));
  const socket = view?.face.sockets.find(
    (candidate) => candidate.side === side && candidate.port.id === portOf(end),
  );
  if (!view || !socket) return undefined;
  return view.hiddenBy ? { view: shownAs(view), socket: { ...socket, y: HEADER / 2 } } : { view, socket };
}

/** These nodes, and those that lie on or are hidden in the frames among them. */
export function withContents({ nodes, frames, byId }: Scene, ids: Iterable<string>): NodeView[] {
  const found = new Set([...ids].flatMap((id) => byId.get(id) ?? []));
  for (const view of found) {
    if (isOpenFrame(view))
      for (const other of [...frames, ...nodes]) if (encloses(view, other)) found.add(other);
    for (const member of view.node.folded?.flatMap((id) => byId.get(id) ?? []) ?? []) found.add(member);
  }
  return [...found];
}

/** A deck written by hand may give no places. Such nodes go in rows, in file order. */
const fallbackPlace = (index: number): Point => [
  (index % 5) * (NODE_WIDTH + 80),
  Math.floor(index / 5) * 240,
];

const unwired = (): Wired => ({ inputs: new Map(), outputs: new Map() });

function wiredIn({ nodes, wires }: Graph): Map<string, Wired> {
  const wired = new Map(nodes.map(({ id }) => [id, unwired()]));
  for (const [from, to] of wires) {
    wired.get(nodeOf(from))?.outputs.set(portOf(from), to);
    wired.get(nodeOf(to))?.inputs.set(portOf(to), from);
  }
  return wired;
}

function viewsOfWires(byId: Scene['byId'], wires: Wire[], prefix: string): WireView[] {
  const wireViews = wires.flatMap((wire): WireView[] => {
    const [from, to] = [findSocket(byId, wire[0], 'outputs'), findSocket(byId, wire[1], 'inputs')];
    return from && to ? [{ wire, key: wireKey(prefix, wire), from, to }] : [];
  });
  const signals = wireViews.filter(({ from, to }) => from.socket.port.signal && to.socket.port.signal);
  for (const siblings of groupBy(signals, ({ wire }) => wire[0]).values()) {
    if (siblings.length > 1) siblings.forEach((view, index) => (view.order = index + 1));
  }
  return wireViews;
}

/**
 * What `buildScene` would give for the top level after an edit to these islands, with the views of the rest as they were.
 * Gives `undefined` where a node can depend on the rest: it has no place of its own, or a collapsed frame may hide it.
 */
export function renewScene(scene: Scene, scope: GraphScope, { before, after }: Islands): Scene | undefined {
  const { nodes, wires } = scope.graph;
  const edited = [...before.nodes, ...after.nodes];
  if (edited.some(({ folded }) => folded) || nodes.some(({ at }) => !at)) return undefined;
  const hidden = new Set(nodes.filter(({ folded }) => folded).flatMap(({ folded }) => folded));
  if (edited.some(({ id }) => hidden.has(id))) return undefined;

  const part = buildScene(
    { ...scope, graph: { ...scope.graph, nodes: after.nodes, wires: after.wires } },
    '',
  );
  const byId = new Map<string, NodeView>();
  for (const { id } of nodes) {
    const view = part.byId.get(id) ?? scene.byId.get(id);
    if (view) byId.set(id, view);
  }
  const stale = new Set(before.wires);
  const byWire = new Map<Wire, WireView>();
  for (const view of scene.wires) if (!stale.has(view.wire)) byWire.set(view.wire, view);
  for (const view of part.wires) byWire.set(view.wire, view);
  return sceneOf(
    byId,
    wires.map((wire) => byWire.get(wire)).filter((view) => view !== undefined),
  );
}

function sceneOf(byId: Scene['byId'], wires: WireView[]): Scene {
  const shown = [...byId.values()].filter(({ hiddenBy }) => !hiddenBy);
  return {
    byId,
    nodes: shown.filter((view) => !isOpenFrame(view)),
    frames: shown.filter(isOpenFrame).sort((a, b) => b.width * b.height - a.width * a.height),
    wires,
  };
}

export function buildScene(scope: GraphScope, prefix: string): Scene {
  const { nodes, wires } = scope.graph;
  const wired = wiredIn(scope.graph);
  const views = nodes.map((node, index): NodeView => {
    const face = faceOf(node, scope, wired.get(node.id) ?? unwired());
    const [x, y] = node.at ?? fallbackPlace(index);
    return { node, face, x, y, width: face.width, height: face.height };
  });
  const byId = new Map(views.map((view) => [view.node.id, view]));
  for (const frame of views) {
    for (const member of frame.node.folded?.flatMap((id) => byId.get(id) ?? []) ?? []) {
      // Frames that claim each other must not both vanish.
      if (!member.hiddenBy && shownAs(frame) !== member) member.hiddenBy = frame;
    }
  }

  return sceneOf(
    byId,
    viewsOfWires(byId, wires, prefix).filter(
      ({ from, to }) => from.view !== to.view || !from.view.node.folded,
    ),
  );
}
