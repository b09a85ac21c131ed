import type { Point } from '#shared/deck/schema';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const GRID = 20;

export const snap = ([x, y]: Point, step = GRID / 2): Point => [
  Math.round(x / step) * step + 0,
  Math.round(y / step) * step + 0,
];
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const centreOf = ({ x, y, width, height }: Box): Point => [x + width / 2, y + height / 2];

export function contains(box: Box, [x, y]: Point): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function encloses(outer: Box, inner: Box): boolean {
  return (
    contains(outer, [inner.x, inner.y]) && contains(outer, [inner.x + inner.width, inner.y + inner.height])
  );
}

export function between(a: Point, b: Point): Box {
  return {
    x: Math.min(a[0], b[0]),
    y: Math.min(a[1], b[1]),
    width: Math.abs(a[0] - b[0]),
    height: Math.abs(a[1] - b[1]),
  };
}

export function grow({ x, y, width, height }: Box, by: number): Box {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

export function boundsOf(boxes: readonly Box[]): Box | undefined {
  if (boxes.length === 0) return undefined;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return between([left, top], [right, bottom]);
}

/** No wire swings out further than this beside its two ends. */
export const MOST_SWING = 160;

/** How far a wire leaves a port level before it bends. One that runs backwards needs more room. */
export function slack(from: Point, to: Point): number {
  const across = to[0] - from[0];
  return across >= 0
    ? Math.max(across / 2, Math.min(40, distance(from, to) / 2))
    : Math.min(MOST_SWING, 40 - across / 2);
}

/** The point at `t`, from 0 to 1, along a wire. */
export function alongWire(from: Point, to: Point, t: number): Point {
  const bend = slack(from, to);
  const u = 1 - t;
  const [a, b, c, d] = [u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t];
  return [
    a * from[0] + b * (from[0] + bend) + c * (to[0] - bend) + d * to[0],
    (a + b) * from[1] + (c + d) * to[1],
  ];
}

export function distanceToWire(point: Point, from: Point, to: Point): number {
  const samples = Math.min(400, Math.ceil(distance(from, to) / 4) + 20);
  let nearest = Infinity;
  for (let step = 0; step <= samples; step++)
    nearest = Math.min(nearest, distance(point, alongWire(from, to, step / samples)));
  return nearest;
}
