import { LGraph, LGraphCanvas, LGraphNode, LiteGraph } from 'litegraph.js/build/litegraph.core.js';
import type { Point } from '#shared/deck/schema';
import { between, type Box } from '../geometry';
import type { NodeView } from '../scene';

// The header is part of a node's own box here.
LiteGraph.NODE_TITLE_HEIGHT = 0;

const MIN_ZOOM = 0.03;
const MAX_ZOOM = 2.5;
/** Room beside a node for its sockets, above it for its remark, and under it for its last result. */
const [SIDE_ROOM, ROOM_ABOVE, ROOM_BELOW] = [12, 40, 130];

export interface Camera {
  zoom: number;
  /** The point of the deck that is at the canvas's top left corner. */
  corner: Point;
}

export interface Painter {
  /** In device pixels. */
  backdrop(context: CanvasRenderingContext2D): void;
  /** The others draw in the deck's units; `node` from the node's own corner. */
  behindNodes(context: CanvasRenderingContext2D): void;
  /** Says whether it drew them. If not, `node` is called for each that is in view. */
  allNodes(context: CanvasRenderingContext2D): boolean;
  node(context: CanvasRenderingContext2D, view: NodeView): void;
  /** Says whether something is moving, and so needs another frame. */
  aboveNodes(context: CanvasRenderingContext2D): boolean;
}

class Proxy extends LGraphNode {
  constructor(readonly view: NodeView) {
    super();
  }

  override onBounding(box: Float32Array): void {
    const { x, y, width, height } = this.view;
    box[0] = x - SIDE_ROOM;
    box[1] = y - ROOM_ABOVE;
    box[2] = width + 2 * SIDE_ROOM;
    box[3] = height + ROOM_ABOVE + ROOM_BELOW;
  }
}

/**
 * The only code that knows litegraph.js, which supplies the camera, culling, picking and the two cached
 * layers. Its events, menus, widgets and executor stay off. It ignores `devicePixelRatio`, so it is given
 * device pixels, and the ratio is folded into its scale.
 */
export class Surface {
  readonly #graph = new LGraph();
  readonly #canvas: LGraphCanvas;
  readonly #known = new WeakMap<NodeView, Proxy>();
  #proxies: Proxy[] = [];
  #ratio = 1;
  #frame: number | undefined;
  #animating = false;

  constructor(
    private readonly element: HTMLCanvasElement,
    painter: Painter,
  ) {
    const canvas = (this.#canvas = new LGraphCanvas(element, this.#graph, {
      skip_events: true,
      skip_render: true,
    }));
    canvas.show_info = false;
    canvas.render_canvas_border = false;
    // The backdrop covers everything.
    canvas.clear_background = false;
    canvas.onRenderBackground = (_layer, context) => {
      painter.backdrop(context);
      return true;
    };
    canvas.drawConnections = (context) => painter.behindNodes(context);
    let nodesDrawn = false;
    canvas.onRender = (_layer, context) => {
      context.save();
      canvas.ds.toCanvasContext(context);
      nodesDrawn = painter.allNodes(context);
      context.restore();
    };
    const cull = canvas.computeVisibleNodes.bind(canvas);
    canvas.computeVisibleNodes = (_nodes, out) => (nodesDrawn ? [] : cull(this.#proxies, out));
    canvas.drawNode = (proxy, context) => proxy instanceof Proxy && painter.node(context, proxy.view);
    canvas.onDrawForeground = (context) => (this.#animating = painter.aboveNodes(context));
  }

  get ratio(): number {
    return this.#ratio;
  }

  get camera(): Camera {
    const { scale, offset } = this.#canvas.ds;
    return { zoom: scale / this.#ratio, corner: [-offset[0], -offset[1]] };
  }

  set camera({ zoom, corner }: Camera) {
    const { ds } = this.#canvas;
    ds.min_scale = MIN_ZOOM * this.#ratio;
    ds.max_scale = MAX_ZOOM * this.#ratio;
    ds.scale = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, zoom)) * this.#ratio;
    // Whole device pixels keep hairlines and text crisp.
    ds.offset = [Math.round(-corner[0] * ds.scale) / ds.scale, Math.round(-corner[1] * ds.scale) / ds.scale];
    this.redraw();
  }

  /** The part of the deck that is in view. */
  get visible(): Box {
    return between(
      this.toDeck([0, 0]),
      this.toDeck([this.element.width / this.#ratio, this.element.height / this.#ratio]),
    );
  }

  /** Takes the size in device pixels. */
  resize(width: number, height: number): void {
    const { camera } = this;
    this.#ratio = devicePixelRatio;
    Object.assign(this.element, { width, height });
    this.camera = camera;
    // Resizing blanks a canvas, so waiting for the next frame would flicker.
    this.draw();
  }

  /** The nodes are never added to litegraph's graph, which would cost more than all else in an edit. */
  show(views: NodeView[]): void {
    this.#proxies = views.map((view) => {
      let proxy = this.#known.get(view);
      if (!proxy) this.#known.set(view, (proxy = new Proxy(view)));
      return proxy;
    });
    this.followViews();
  }

  /** Call after views have moved. */
  followViews(): void {
    for (const proxy of this.#proxies) {
      const { x, y, width, height } = proxy.view;
      const { pos, size } = proxy;
      pos[0] = x;
      pos[1] = y;
      size[0] = width;
      size[1] = height;
    }
    this.redraw();
  }

  nodeNear([x, y]: Point): NodeView | undefined {
    const proxy = this.#graph.getNodeOnPos(x, y, this.#proxies, 6);
    return proxy instanceof Proxy ? proxy.view : undefined;
  }

  /** From CSS pixels in the canvas to the deck's units. */
  toDeck([x, y]: Point): Point {
    return this.#canvas.ds.convertCanvasToOffset([x * this.#ratio, y * this.#ratio]);
  }

  toCanvas(point: Point): Point {
    const [x, y] = this.#canvas.ds.convertOffsetToCanvas(point);
    return [x / this.#ratio, y / this.#ratio];
  }

  pan(x: number, y: number): void {
    this.#canvas.ds.mouseDrag(x * this.#ratio, y * this.#ratio);
    this.redraw();
  }

  zoomAt([x, y]: Point, factor: number): void {
    const { ds } = this.#canvas;
    ds.changeScale(ds.scale * factor, [x * this.#ratio, y * this.#ratio]);
    this.redraw();
  }

  /** Draws on the next frame. The grid and the wires are a layer of their own, which `front` leaves as it is. */
  redraw(layer: 'all' | 'front' = 'all'): void {
    this.#canvas.setDirty(true, layer === 'all');
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.draw();
    });
  }

  draw(): void {
    this.#canvas.draw();
    if (this.#animating) this.redraw('front');
  }

  dispose(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
  }
}
