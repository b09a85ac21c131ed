import { useId, type ReactNode } from 'react';

const COLOURS = ['', 'red', 'orange', 'yellow', 'green', 'teal', 'blue', 'purple', 'pink'];

/** An empty text stands for no colour. */
export function Swatches({
  isChosen,
  onChange,
}: {
  isChosen: (color: string) => boolean;
  onChange: (color: string) => void;
}): ReactNode {
  const name = useId();
  return (
    <div className="swatches" role="radiogroup" aria-label="Colour">
      {COLOURS.map((color) => (
        <input
          key={color}
          type="radio"
          name={name}
          aria-label={color || 'No colour'}
          title={color || 'No colour'}
          style={{ background: color ? `var(--color-${color})` : undefined }}
          checked={isChosen(color)}
          onChange={() => onChange(color)}
        />
      ))}
    </div>
  );
}
