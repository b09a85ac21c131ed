import type { Point } from '#shared/deck/schema';
import type { Edit } from '#shared/edits/schema';
import { detour } from '#shared/edits/wiring';
import { edit } from '../../state/editing';
import { useHost } from '../../state/host';
import { select } from '../../state/tabs';
import { snap } from '../geometry';
import { wireNear } from '../hit-test';
import { HEADER } from '../node-face';
import { withContents, type NodeView, type WireView } from '../scene';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';

/** The wire that a node without wires would be put into, if it were dropped where it is. */
function wireUnder({ picture: { scene }, current }: Stage, view: NodeView): WireView | undefined {
  if (view.face.sockets.some(({ wired }) => wired)) return undefined;
  const x = view.x + view.width / 2;
  const wire =
    wireNear(scene.wires, [x, view.y + HEADER / 2], HEADER) ??
    wireNear(scene.wires, [x, view.y + view.height / 2], view.height / 2);
  return wire && detour(current, view.node, wire.wire) && wire;
}

/** Selects a node, and drags the selection. The deck changes once, on the drop. */
export function moveNodes(
  stage: Stage,
  grabbed: NodeView,
  start: Point,
  extend: boolean,
  onClick?: () => void,
): Gesture {
  const { picture } = stage;
  const { id } = grabbed.node;
  const before = stage.current.tab.selection;
  const wasSelected = before.includes(id);
  const ids = wasSelected ? before : extend ? [...before, id] : [id];
  select(ids);
  const origins = withContents(picture.scene, ids).map(({ node, x, y }): [string, Point] => [
    node.id,
    [x, y],
  ]);
  const corner: Point = [grabbed.x, grabbed.y];
  const step = useHost.getState().preferences?.snapToGrid ? undefined : 1;
  let target: WireView | undefined;

  function placesAt(point: Point): [string, Point][] {
    const [x, y] = snap([corner[0] + point[0] - start[0], corner[1] + point[1] - start[1]], step);
    return origins.map(([each, at]) => [each, [at[0] + x - corner[0], at[1] + y - corner[1]]]);
  }

  return {
    move(point, { altKey }) {
      for (const [each, [x, y]] of placesAt(point))
        Object.assign(picture.scene.byId.get(each) ?? {}, { x, y });
      // An edit that arrives meanwhile, such as the last drop, replaces the view.
      const view = picture.scene.byId.get(id);
      target = view && origins.length === 1 && !altKey ? wireUnder(stage, view) : undefined;
      picture.hover = target && { kind: 'wire', wire: target };
      stage.surface.followViews();
    },
    end(point, dragged) {
      if (dragged) {
        const insert: Edit[] = target ? [{ op: 'insert', id, wire: target.wire }] : [];
        void edit(stage.current, { op: 'move', to: placesAt(point) }, ...insert).then(
          (done) => done ?? stage.rebuild(),
        );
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
