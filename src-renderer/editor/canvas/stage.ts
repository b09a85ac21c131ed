import { rewiredIslands } from '#shared/deck/islands';
import type { Deck, Point } from '#shared/deck/schema';
import type { Current } from '../state/current';
import type { DeckState } from '../state/decks';
import { problemsOf } from '../state/problems';
import type { ScreenPoint } from '../widgets/popup';
import { boundsOf, centreOf, encloses, grow, overlap, type Box } from './geometry';
import { hitTest, type Hit } from './hit-test';
import { Surface, type Camera } from './litegraph/surface';
import { DETAIL_ZOOM, paintFarNodes, paintFarWires } from './paint/paint-far';
import { paintGrid } from './paint/paint-grid';
import { paintNode } from './paint/paint-node';
import { paintLooseWire, paintPulses, paintWireOrder, paintWires } from './paint/paint-wires';
import { blankPicture, type Picture } from './paint/picture';
import { fillBox, strokeBox } from './paint/shapes';
import { buildScene, renewScene, shownAs, type Scene } from './scene';
import type { NodeStatus } from '#shared/activity';
import { paintDecoration } from './paint/paint-decorations';

/** In screen pixels, so that the toolbars cover nothing at any zoom. */
const FIT_MARGIN = 56;

/** Each tab comes back to where it was looking. */
const cameras = new Map<string, Camera>();

/** Shows the active tab's graph, and answers questions about where things are. */
export class Stage {
  /** The one on show, for commands. */
  static active: Stage | undefined;

  readonly picture: Picture = blankPicture(() => this.surface.redraw('front'));
  readonly surface: Surface;
  /** Where the pointer is in the deck, while it is over the canvas. */
  pointer: Point | undefined;
  /** Called when the camera, the nodes or the selection have changed. */
  onViewChange: (() => void) | undefined;
  /** Whether it has its size and its first view yet. */
  placed = false;
  #current: Current;
  #statuses: DeckState['statuses'] | undefined;
  #pulsed: string[] | undefined;

  constructor(
    readonly element: HTMLCanvasElement,
    current: Current,
  ) {
    const { picture } = this;
    const surface: Surface = new Surface(element, {
      backdrop: (context) => paintGrid(context, surface.camera, surface.ratio, picture.palette),
      behindNodes: (context) => {
        const { visible, camera } = surface;
        for (const frame of picture.scene.frames.filter((each) => overlap(visible, each))) {
          context.save();
          context.translate(frame.x, frame.y);
          paintDecoration(context, frame, picture);
          context.restore();
        }
        if (camera.zoom < DETAIL_ZOOM) paintFarWires(context, picture, visible);
        else {
          paintWires(context, picture, visible);
          paintWireOrder(context, picture);
        }
        this.onViewChange?.();
      },
      allNodes(context) {
        const far = surface.camera.zoom < DETAIL_ZOOM;
        if (far) paintFarNodes(context, picture, surface.visible);
        return far;
      },
      node(context, view) {
        paintNode(context, view, picture);
        if (picture.trail?.nodes.has(view) === false)
          fillBox(context, grow({ ...view, x: 0, y: 0 }, 6), 12, picture.palette.token('--canvas'), 0.68);
      },
      aboveNodes(context) {
        const { marquee, palette } = picture;
        if (marquee) {
          fillBox(context, marquee, 0, palette.token('--accent'), 0.1);
          strokeBox(context, marquee, 0, palette.token('--accent'), 1 / surface.camera.zoom);
        }
        paintLooseWire(context, picture);
        return paintPulses(context, picture, surface.camera.zoom < DETAIL_ZOOM ? undefined : surface.visible);
      },
    });
    this.surface = surface;
    this.#current = current;
    this.rebuild();
  }

  /** Takes device pixels. The first view is chosen here, since the panels around have no size before. */
  resize(width: number, height: number): void {
    this.surface.resize(width, height);
    if (this.placed) return;
    const camera = cameras.get(this.#current.tab.key);
    const passed = [...(this.picture.trail?.nodes ?? [])].map(({ node }) => node.id);
    if (camera) this.surface.camera = camera;
    else this.fit(passed.length > 0 ? passed : undefined);
    this.placed = true;
    this.surface.draw();
  }

  get current(): Current {
    return this.#current;
  }

  set current(current: Current) {
    const { deck, catalog } = this.#current;
    this.#current = current;
    if (catalog !== current.catalog) this.rebuild();
    else if (deck !== current.deck) this.#followEdit(deck);
    else this.#showSelection();
  }

  #followEdit(before: Deck): void {
    const { current } = this;
    const islands = current.prefix ? undefined : rewiredIslands(before, current.deck);
    this.rebuild(islands && renewScene(this.picture.scene, current, islands));
  }

  /** Without a scene, lays one out afresh from the deck. */
  rebuild(scene?: Scene): void {
    const { current, picture } = this;
    picture.prefix = current.prefix;
    picture.scene = scene ?? buildScene(current, current.prefix);
    picture.hover = undefined;
    this.showProblems();
    this.surface.show(picture.scene.nodes);
    this.#showSelection();
  }

  /** The node in this graph that is, or holds, the one at a path. */
  #holderOf(path: string): string | undefined {
    const { prefix } = this.#current;
    return path.startsWith(prefix) ? prefix + path.slice(prefix.length).replace(/\/.*/s, '') : undefined;
  }

  /** Each node shows its worst problem, and a group the worst inside it. */
  showProblems(): void {
    const worstLast = problemsOf(this.#current).toReversed();
    this.picture.problems = new Map(
      worstLast.map((problem) => [this.#holderOf(problem.path ?? '') ?? '', problem]),
    );
    this.surface.redraw('front');
  }

  #showSelection(): void {
    const { selection, selectedWire } = this.#current.tab;
    Object.assign(this.picture, { selection: new Set(selection), selectedWire });
    this.surface.redraw();
  }

  showActivity({ statuses, pulses }: DeckState): void {
    if (statuses !== this.#statuses) {
      const shown = new Map<string, NodeStatus>();
      for (const [path, status] of statuses) {
        const holder = this.#holderOf(path);
        if (holder === path) shown.set(path, status);
        else if (holder !== undefined) {
          const { error, waiting = 0 } = shown.get(holder) ?? {};
          shown.set(holder, { error: error ?? status.error, waiting: waiting + (status.waiting ?? 0) });
        }
      }
      [this.#statuses, this.picture.statuses] = [statuses, shown];
    }
    // The first list that it sees is from before this tab came to the front.
    if (this.#pulsed && pulses !== this.#pulsed)
      for (const key of pulses) this.picture.pulses.set(key, performance.now());
    this.#pulsed = pulses;
    this.surface.redraw('front');
  }

  hit(point: Point): Hit {
    return hitTest(this.picture.scene, this.surface.nodeNear(point), point, this.surface.camera.zoom);
  }

  fromScreen({ x, y }: ScreenPoint): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return this.surface.toDeck([x - left, y - top]);
  }

  toScreen(point: Point): ScreenPoint {
    const { left, top } = this.element.getBoundingClientRect();
    const [x, y] = this.surface.toCanvas(point);
    return { x: x + left, y: y + top };
  }

  boundsOf(ids: string[]): Box | undefined {
    return boundsOf(ids.flatMap((id) => this.picture.scene.byId.get(id) ?? []).map(shownAs));
  }

  centreOn([x, y]: Point, zoom = this.surface.camera.zoom): void {
    const { surface } = this;
    surface.camera = { zoom, corner: [0, 0] };
    const { width, height } = surface.visible;
    surface.camera = { zoom, corner: [x - width / 2, y - height / 2] };
  }

  /** Shows all of the given nodes, or of the graph, but never larger than life. */
  fit(ids?: string[]): void {
    const bounds = ids
      ? this.boundsOf(ids)
      : boundsOf([...this.picture.scene.frames, ...this.picture.scene.nodes]);
    if (!bounds) return void (this.surface.camera = { zoom: 1, corner: [0, 0] });
    const room = (side: number): number => Math.max(side - 2 * FIT_MARGIN, side / 2);
    const { clientWidth, clientHeight } = this.element;
    this.centreOn(
      centreOf(bounds),
      Math.min(1, room(clientWidth) / bounds.width, room(clientHeight) / bounds.height),
    );
  }

  /** Pans just far enough to show the nodes. */
  reveal(ids: string[]): void {
    const bounds = this.boundsOf(ids);
    const { visible, camera } = this.surface;
    if (!bounds || encloses(visible, bounds)) return;
    const { x, y, width, height } = grow(bounds, 40);
    const corner: Point = [
      Math.min(x, Math.max(visible.x, x + width - visible.width)),
      Math.min(y, Math.max(visible.y, y + height - visible.height)),
    ];
    this.surface.camera = { ...camera, corner };
  }

  zoomBy(factor: number): void {
    this.centreOn(centreOf(this.surface.visible), this.surface.camera.zoom * factor);
  }

  dispose(): void {
    if (this.placed) cameras.set(this.#current.tab.key, this.surface.camera);
    this.surface.dispose();
  }
}
