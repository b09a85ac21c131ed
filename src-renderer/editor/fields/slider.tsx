import { useState, type ReactNode } from 'react';

interface SliderProps {
  id?: string;
  min?: number;
  max?: number;
  step?: number;
  value: number;
  /** Called on letting go, so that one drag is one undo step. */
  onCommit: (value: number) => void;
}

export function Slider({ value, onCommit, ...range }: SliderProps): ReactNode {
  const [draft, setDraft] = useState<{ value: number; over: number }>();
  const shown = draft?.over === value ? draft.value : value;
  const commit = (): unknown => shown !== value && onCommit(shown);
  return (
    <div className="row">
      <input
        {...range}
        className="spacer"
        type="range"
        value={shown}
        onChange={({ target }) => setDraft({ value: target.valueAsNumber, over: value })}
        onPointerUp={commit}
        onKeyUp={commit}
        onBlur={() => setDraft(undefined)}
      />
      <span className="slider-value">{shown}</span>
    </div>
  );
}
