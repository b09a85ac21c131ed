// The package's own types describe the full build, whose extra nodes can run code, and are wrong in places.
// These are the parts of the core build that the surface uses.
declare module 'litegraph.js/build/litegraph.core.js' {
  export const LiteGraph: { NODE_TITLE_HEIGHT: number };

  export class LGraphNode {
    pos: [number, number];
    size: [number, number];
    onBounding?(box: Float32Array): void;
  }

  export class LGraph {
    getNodeOnPos(x: number, y: number, among: LGraphNode[], margin: number): LGraphNode | null;
  }

  export class DragAndScale {
    offset: [number, number];
    scale: number;
    min_scale: number;
    max_scale: number;
    convertOffsetToCanvas(point: [number, number]): [number, number];
    convertCanvasToOffset(point: [number, number]): [number, number];
    toCanvasContext(context: CanvasRenderingContext2D): void;
    mouseDrag(x: number, y: number): void;
    changeScale(scale: number, centre: [number, number]): void;
  }

  export class LGraphCanvas {
    constructor(
      canvas: HTMLCanvasElement,
      graph: LGraph,
      options: { skip_events: boolean; skip_render: boolean },
    );
    ds: DragAndScale;
    show_info: boolean;
    render_canvas_border: boolean;
    onRenderBackground: (canvas: HTMLCanvasElement, context: CanvasRenderingContext2D) => boolean;
    onDrawForeground: (context: CanvasRenderingContext2D) => void;
    drawConnections: (context: CanvasRenderingContext2D) => void;
    drawNode: (node: LGraphNode, context: CanvasRenderingContext2D) => void;
    clear_background: boolean;
    onRender: (canvas: HTMLCanvasElement, context: CanvasRenderingContext2D) => void;
    computeVisibleNodes: (nodes: LGraphNode[] | null, out: LGraphNode[]) => LGraphNode[];
    setDirty(foreground: boolean, background: boolean): void;
    draw(): void;
  }
}
