import type { Point } from '#shared/deck/schema';
import { edit } from '../../state/editing';
import { snap } from '../geometry';
import type { NodeView } from '../scene';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';

const SMALLEST: Point = [140, 70];

export function resize(stage: Stage, view: NodeView, start: Point): Gesture {
  const { width, height } = view;
  const sizeAt = ([x, y]: Point): Point =>
    snap([Math.max(SMALLEST[0], width + x - start[0]), Math.max(SMALLEST[1], height + y - start[1])]);
  return {
    move(point) {
      [view.width, view.height] = sizeAt(point);
      stage.surface.followViews();
    },
    end(point, dragged) {
      if (dragged)
        void edit(stage.current, { op: 'configure', ids: [view.node.id], set: { size: sizeAt(point) } }).then(
          () => stage.rebuild(),
        );
    },
    cancel: () => stage.rebuild(),
  };
}
