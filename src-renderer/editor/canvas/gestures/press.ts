import type { Point } from '#shared/deck/schema';
import { summaryOf } from '../../state/current';
import { edit, pressControl } from '../../state/editing';
import { select } from '../../state/tabs';
import { toast } from '../../state/toasts';
import { toggleFolds } from '../folding';
import { contains } from '../geometry';
import type { Hit } from '../hit-test';
import { activateRow } from '../row-editor';
import type { Stage } from '../stage';
import type { Gesture } from './gesture';
import { moveNodes } from './move';
import { resize } from './resize';
import { boxSelect } from './select';
import { slide } from './slide';
import { drawWire } from './wire';

const onClick = (act: () => unknown): Gesture => ({
  move: () => undefined,
  end: (_point, dragged) => dragged || act(),
});

/** What a press of the main button begins. */
export function gestureFor(stage: Stage, hit: Hit, point: Point, extend: boolean): Gesture {
  const { current, picture } = stage;
  if (hit.kind === 'nothing' || hit.kind === 'wire') {
    const box = boxSelect(stage, point, extend);
    return hit.kind === 'nothing'
      ? box
      : { ...box, end: (at, dragged) => (dragged ? box.end(at, dragged) : select([], hit.wire.wire)) };
  }
  const { view } = hit;
  const row = hit.kind === 'node' ? hit.row : undefined;
  if (row?.kind === 'control') {
    // A press counts even if the hand slips a little, and never drags the node.
    if (view.face.info?.control === 'slider') return slide(stage, view, row, point);
    return {
      move: () => undefined,
      end: (at) => contains(view, at) && pressControl(current, view.node.id),
    };
  }
  if (summaryOf(current.deckId)?.locked)
    return {
      ...onClick(() => select([view.node.id])),
      move: () => toast('This deck is locked. Unlock it to edit it.'),
    };
  if (hit.kind === 'socket') return drawWire(stage, hit);
  if (hit.kind === 'grip') return resize(stage, view, point);
  if (hit.kind === 'fold') return onClick(() => edit(current, ...toggleFolds(picture.scene, [view.node.id])));
  return moveNodes(stage, view, point, extend, row && (() => activateRow(stage, view, row)));
}
