import type { Point } from '#shared/deck/schema';

/** One press of a pointer, from down to up. Points are in the deck's units. */
export interface Gesture {
  /** Called only once the pointer has left the place where it went down. */
  move(point: Point, event: PointerEvent): void;
  /** `dragged` is false for a click. */
  end(point: Point, dragged: boolean): void;
  cancel?(): void;
}
