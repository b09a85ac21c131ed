import type { Point } from '#shared/deck/schema';
import { select } from '../../state/tabs';
import { between, encloses, overlap } from '../geometry';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';

export function boxSelect(stage: Stage, start: Point, extend: boolean): Gesture {
  const { picture, surface } = stage;
  const kept = extend ? stage.current.tab.selection : [];
  const finish = (selection: string[]): void => {
    picture.marquee = undefined;
    select(selection);
  };
  return {
    move(point) {
      const marquee = (picture.marquee = between(start, point));
      const { nodes, frames } = picture.scene;
      const caught = [
        ...frames.filter((view) => encloses(marquee, view)),
        ...nodes.filter((view) => overlap(marquee, view)),
      ].map(({ node }) => node.id);
      picture.selection = new Set([...kept, ...caught]);
      surface.redraw(frames.length > 0 ? 'all' : 'front');
    },
    end: (_point, dragged) => finish(dragged ? [...picture.selection] : kept),
    cancel: () => finish(kept),
  };
}
