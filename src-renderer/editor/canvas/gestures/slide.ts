import type { Point } from '#shared/deck/schema';
import { pressControl } from '../../state/editing';
import type { Row } from '../node-face';
import type { NodeView } from '../scene';
import { sliderRange, sliderValue } from '../slider';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';

/** Sends each new value as the slider moves, and draws it without waiting for the host. */
export function slide(
  { picture, surface, current }: Stage,
  { node, face, x }: NodeView,
  { box }: Row,
  start: Point,
): Gesture {
  const range = sliderRange(node, face.info);
  function move(point: Point): void {
    const value = sliderValue(range, (point[0] - x - box.x - 4) / (box.width - 8));
    if (value === picture.sliding?.value && picture.sliding.id === node.id) return;
    picture.sliding = { id: node.id, value };
    pressControl(current, node.id, value);
    surface.redraw('front');
  }
  function end(): void {
    const last = picture.sliding;
    // The host reports in batches. Letting go at once would show the value before last for a moment.
    setTimeout(() => {
      if (picture.sliding === last) picture.sliding = undefined;
      surface.redraw('front');
    }, 200);
  }
  move(start);
  return { move, end, cancel: end };
}
