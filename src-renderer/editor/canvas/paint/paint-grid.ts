import { GRID } from '../geometry';
import type { Camera } from '../litegraph/surface';
import type { Palette } from './palette';

/** Dots on whole device pixels. Far out, only every fifth is drawn, and so on. */
export function paintGrid(
  context: CanvasRenderingContext2D,
  { zoom, corner }: Camera,
  ratio: number,
  palette: Palette,
): void {
  const { width, height } = context.canvas;
  context.fillStyle = palette.token('--canvas');
  context.fillRect(0, 0, width, height);
  let step = GRID * zoom;
  while (step < 14) step *= 5;
  step *= ratio;
  const first = (start: number): number => (((-start * zoom * ratio) % step) + step) % step;
  const size = Math.max(1, Math.round(ratio * 1.25));
  // Lines down, with all but the dots painted out again, take a hundred calls where the dots would take thousands.
  context.fillStyle = palette.token('--canvas-dot');
  for (let x = first(corner[0]); x < width; x += step) context.fillRect(Math.round(x), 0, size, height);
  context.fillStyle = palette.token('--canvas');
  for (let y = first(corner[1]) - step; y < height; y += step) {
    const top = Math.round(y) + size;
    context.fillRect(0, top, width, Math.round(y + step) - top);
  }
}
