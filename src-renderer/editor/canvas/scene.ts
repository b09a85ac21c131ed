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

/** Brings a top-level scene up to date after an edit that changed only values and places, on these islands. */
export function retouchScene({ byId, wires }: Scene, scope: GraphScope, islands: Graph): void {
  const wired = wiredIn(islands);
  for (const node of islands.nodes) {
    const view = byId.get(node.id);
    if (!view) continue;
    const face = faceOf(
      node,
      { ...scope, graph: { ...scope.graph, nodes: islands.nodes } },
      wired.get(node.id) ?? unwired(),
    );
    const [x, y] = node.at ?? fallbackPlace(scope.graph.nodes.indexOf(node));
    Object.assign(view, { node, face, x, y, width: face.width, height: face.height });
  }
  const fresh = new Map(viewsOfWires(byId, islands.wires, '').map((view) => [view.wire, view]));
  wires.forEach(({ wire }, index) => {
    const view = fresh.get(wire);
    if (view) wires[index] = view;
  });
}

/** Puts nodes that stand alone on top of a top-level scene, and gives their views. Frames need a new scene. */
export function extendScene(scene: Scene, scope: GraphScope, added: DeckNode[]): NodeView[] | undefined {
  const hidden = (node: DeckNode): boolean =>
    scope.graph.nodes.some(({ folded }) => folded?.includes(node.id));
  if (added.some((node) => node.type === FRAME || node.folded || !node.at || hidden(node))) return undefined;
  const { nodes } = buildScene({ ...scope, graph: { ...scope.graph, nodes: added, wires: [] } }, '');
  for (const view of nodes) {
    scene.nodes.push(view);
    scene.byId.set(view.node.id, view);
  }
  return nodes;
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

  const shown = views.filter(({ hiddenBy }) => !hiddenBy);
  return {
    byId,
    nodes: shown.filter((view) => !isOpenFrame(view)),
    frames: shown.filter(isOpenFrame).sort((a, b) => b.width * b.height - a.width * a.height),
    wires: viewsOfWires(byId, wires, prefix).filter(
      ({ from, to }) => from.view !== to.view || !from.view.node.folded,
    ),
  };
}
