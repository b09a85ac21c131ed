import { useRef, useState, type ReactNode } from 'react';
import type { TileView } from '#shared/remote/protocol';
import { useHold } from './hold';
import { press, send } from './link';
import { TileFace } from './tile-face';

/** A drag of this many pixels covers a slider's whole range. */
const TRAVEL = 220;
const SLIDE_MS = 40;
const ARROWS: Partial<Record<string, number>> = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 };

/** Acts as the finger comes down, as a real key does. */
export function Key({ tile }: { tile: TileView }): ReactNode {
  const { id, kind, active } = tile;
  const [held, handlers] = useHold(() => (press(id) ? () => send({ type: 'release', tile: id }) : undefined));
  return (
    <button
      type="button"
      className="key"
      data-held={held}
      aria-pressed={kind === 'start' ? undefined : active}
      {...handlers}
    >
      <TileFace tile={tile} />
    </button>
  );
}

/** It moves by as much as the finger does, so a touch never makes a volume jump. */
export function Fader({ tile, range }: { tile: TileView; range: NonNullable<TileView['range']> }): ReactNode {
  const { value, min, max, step } = range;
  const drag = useRef<{ id: number; from: number; origin: number; sent: number; unsent?: number }>(undefined);
  const [held, setHeld] = useState(false);
  const move = (to: number): void => void press(tile.id, { value: Math.min(Math.max(to, min), max) });
  return (
    <div
      className="key"
      role="slider"
      tabIndex={0}
      data-held={held}
      aria-label={tile.label}
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={({ pointerId, clientX, clientY, currentTarget }) => {
        if (drag.current) return;
        currentTarget.setPointerCapture(pointerId);
        drag.current = { id: pointerId, from: value, origin: clientX - clientY, sent: 0 };
        setHeld(true);
      }}
      onPointerMove={({ pointerId, clientX, clientY, timeStamp }) => {
        const { current } = drag;
        if (current?.id !== pointerId) return;
        const to = current.from + ((clientX - clientY - current.origin) / TRAVEL) * (max - min);
        current.unsent = to;
        if (timeStamp - current.sent < SLIDE_MS) return;
        Object.assign(current, { sent: timeStamp, unsent: undefined });
        move(to);
      }}
      onLostPointerCapture={({ pointerId }) => {
        const { current } = drag;
        if (current?.id !== pointerId) return;
        if (current.unsent !== undefined) move(current.unsent);
        drag.current = undefined;
        setHeld(false);
      }}
      onKeyDown={({ key }) => {
        const direction = ARROWS[key];
        if (direction) move(value + direction * (step || (max - min) / 100));
      }}
    >
      <TileFace tile={tile} />
    </div>
  );
}
