import { FRAME } from '#shared/deck/schema';
import { grow } from '../geometry';
import { HEADER } from '../node-face';
import type { NodeView } from '../scene';
import type { Picture } from './picture';
import { drawIcon, fillBox, strokeBox } from './shapes';
import { fit, wrap, write } from './text';

const LINE = 18;

/** A frame or a note, from its own corner. */
export function paintDecoration(context: CanvasRenderingContext2D, view: NodeView, picture: Picture): void {
  const { node, face, width, height } = view;
  const { palette, selection, statuses, prefix } = picture;
  const isFrame = node.type === FRAME;
  const colour = palette.colour(node.color) || palette.token(isFrame ? '--family-other' : '--color-yellow');
  const box = { x: 0, y: 0, width, height };
  const solid = !isFrame || !!node.folded;
  if (solid) fillBox(context, box, 10, palette.token('--node'));
  fillBox(context, box, 10, colour, solid ? 0.14 : 0.06);
  const failing = node.folded?.some((id) => statuses.get(prefix + id)?.error);
  if (selection.has(node.id) || failing)
    strokeBox(context, box, 10, palette.token(selection.has(node.id) ? '--accent' : '--error'), 2);
  else {
    context.globalAlpha = 0.4;
    strokeBox(context, grow(box, -0.5), 10, colour);
    context.globalAlpha = 1;
  }

  const soft = palette.token('--text-soft');
  drawIcon(context, node.folded ? 'ChevronRight' : 'ChevronDown', [11, HEADER / 2 - 7.5], 15, colour);
  const count = node.folded?.length ? `${node.folded.length} hidden` : '';
  context.font = palette.font(13, 600);
  write(
    context,
    fit(context, face.title, width - (count ? 110 : 44)),
    32,
    HEADER / 2 + 0.5,
    palette.token('--text'),
  );
  context.font = palette.font(12);
  write(context, count, width - 12, HEADER / 2 + 0.5, soft, 'right');
  if (node.folded) return;
  drawIcon(context, 'MoveDiagonal2', [width - 17, height - 17], 12, palette.token('--text-faint'));
  const text = node.remark ?? (isFrame ? '' : 'Click to write.');
  const room = isFrame ? 1 : Math.max(1, Math.floor((height - HEADER - 8) / LINE));
  context.font = palette.font(12.5);
  wrap(context, text, width - 28, room).forEach((line, index) =>
    write(
      context,
      line,
      14,
      HEADER + 7 + index * LINE,
      node.remark && !isFrame ? palette.token('--text') : soft,
    ),
  );
}
