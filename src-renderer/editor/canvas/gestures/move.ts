import type { Point } from '#shared/deck/schema';
import { edit } from '../../state/editing';
import { select } from '../../state/tabs';
import { snap } from '../geometry';
import type { NodeView } from '../scene';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';

/** Selects a node, and drags the selection. The deck changes once, on the drop. */
export function moveNodes(
  stage: Stage,
  grabbed: NodeView,
  start: Point,
  extend: boolean,
  onClick?: () => void,
): Gesture {
  const { id } = grabbed.node;
  const before = stage.current.tab.selection;
  const wasSelected = before.includes(id);
  const ids = wasSelected ? before : extend ? [...before, id] : [id];
  select(ids);
  const origins = ids.flatMap((each): [string, Point][] => {
    const view = stage.picture.scene.byId.get(each);
    return view ? [[each, [view.x, view.y]]] : [];
  });
  const corner: Point = [grabbed.x, grabbed.y];

  function placesAt(point: Point): [string, Point][] {
    const [x, y] = snap([corner[0] + point[0] - start[0], corner[1] + point[1] - start[1]]);
    return origins.map(([each, at]) => [each, [at[0] + x - corner[0], at[1] + y - corner[1]]]);
  }

  return {
    move(point) {
      for (const [each, [x, y]] of placesAt(point))
        Object.assign(stage.picture.scene.byId.get(each) ?? {}, { x, y });
      stage.surface.followViews();
    },
    end(point, dragged) {
      if (dragged) {
        void edit(stage.current, { op: 'move', to: placesAt(point) }).then((done) => done ?? stage.rebuild());
      } else if (extend) {
        if (wasSelected) select(before.filter((other) => other !== id));
      } else {
        select([id]);
        onClick?.();
      }
    },
    cancel: () => stage.rebuild(),
  };
}
