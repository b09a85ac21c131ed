import type { ReactNode } from 'react';

interface OptionListProps<Item> {
  id: string;
  label: string;
  items: Item[];
  highlighted: number;
  onPick: (item: Item) => void;
  children: (item: Item) => ReactNode;
}

/** The list under a text box, which keeps the focus and works it by keys. */
export function OptionList<Item>({
  id,
  label,
  items,
  highlighted,
  onPick,
  children,
}: OptionListProps<Item>): ReactNode {
  return (
    // Pressing in the list must not take the focus from the box.
    <ul
      id={id}
      className="suggestions"
      role="listbox"
      aria-label={label}
      onMouseDown={(event) => event.preventDefault()}
    >
      {items.map((item, index) => (
        <li
          key={index}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === highlighted}
          ref={(element) =>
            index === highlighted ? element?.scrollIntoView({ block: 'nearest' }) : undefined
          }
          onClick={() => onPick(item)}
        >
          {children(item)}
        </li>
      ))}
    </ul>
  );
}
