import { grow } from '../geometry';
import type { NodeView } from '../scene';
import type { Picture } from './picture';
import { drawIcon, fillBox, strokeBox } from './shapes';

/** A dot for a breakpoint, and a ring with a pause sign for the node, or its group, that a test is held before. */
export function paintTestMarks(
  context: CanvasRenderingContext2D,
  { node, width, height }: NodeView,
  { palette, prefix, breakpoints, pausedAt }: Picture,
): void {
  const path = prefix + node.id;
  if (pausedAt === path || pausedAt?.startsWith(`${path}/`)) {
    const colour = palette.token('--warning');
    strokeBox(context, grow({ x: 0, y: 0, width, height }, 5), 12, colour, 3);
    fillBox(context, { x: width - 9, y: -13, width: 22, height: 22 }, 11, colour);
    drawIcon(context, 'Pause', [width - 4, -8], 12, palette.token('--canvas'));
  }
  if (!breakpoints?.includes(path)) return;
  const dot = { x: -6, y: -6, width: 12, height: 12 };
  fillBox(context, grow(dot, 2), 8, palette.token('--canvas'));
  fillBox(context, dot, 6, palette.token('--error'));
}
