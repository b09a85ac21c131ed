import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { messageOf } from '#shared/errors';
import { OptionList } from './option-list';

export type SuggestionSource = () => Promise<string[]> | string[];

export interface Suggestions {
  isOpen: boolean;
  items: string[];
  /** Why there are none. */
  note: string;
  index: number;
  highlighted: string | undefined;
  open: () => void;
  close: () => void;
  /** Says whether it took the key. */
  onKeyDown: (event: KeyboardEvent) => boolean;
}

const SHOWN = 200;

/** The list is fetched each time it opens, so that it shows what the service has now. */
export function useSuggestions(source: SuggestionSource | undefined, typed = ''): Suggestions {
  const [isOpen, setOpen] = useState(false);
  const [loaded, setLoaded] = useState<{ all: string[]; note: string }>({ all: [], note: 'Loading…' });
  const [index, setIndex] = useState(-1);
  const items = [...new Set(loaded.all)]
    .filter((item) => item.toLowerCase().includes(typed.toLowerCase()))
    .slice(0, SHOWN);

  function open(): void {
    setIndex(-1);
    if (!source || isOpen) return;
    setOpen(true);
    Promise.resolve(source()).then(
      (all) =>
        setLoaded({
          all,
          note:
            all.length > 0
              ? 'Nothing matches. Enter keeps what you typed.'
              : 'Nothing to pick yet. Type a name.',
        }),
      (error: unknown) => setLoaded({ all: [], note: `${messageOf(error)} You can still type a name.` }),
    );
  }

  function onKeyDown(event: KeyboardEvent): boolean {
    if (!source || (event.key !== 'ArrowDown' && event.key !== 'ArrowUp')) return false;
    event.preventDefault();
    if (!isOpen) open();
    else setIndex(Math.max(0, Math.min(items.length - 1, index + (event.key === 'ArrowDown' ? 1 : -1))));
    return true;
  }

  return {
    isOpen,
    items,
    note: loaded.note,
    index,
    highlighted: isOpen ? items[index] : undefined,
    open,
    close: () => setOpen(false),
    onKeyDown,
  };
}

export function SuggestionList({
  id,
  list,
  onPick,
}: {
  id: string;
  list: Suggestions;
  onPick: (item: string) => void;
}): ReactNode {
  if (list.items.length === 0) {
    return (
      <p id={id} className="suggestions hint" role="status">
        {list.note}
      </p>
    );
  }
  return (
    <OptionList id={id} label="Suggestions" items={list.items} highlighted={list.index} onPick={onPick}>
      {(item) => item}
    </OptionList>
  );
}
