import type { KeyboardEvent, ReactNode } from 'react';

/** A cell that a double-click, Enter or F2 opens. */
export function Cell({
  onOpen,
  children,
  ...rest
}: {
  onOpen: (cell: HTMLElement) => void;
  children: ReactNode;
  style?: object;
  'data-type'?: string;
}): ReactNode {
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.target !== event.currentTarget || (event.key !== 'Enter' && event.key !== 'F2')) return;
    event.preventDefault();
    onOpen(event.currentTarget);
  };
  return (
    <div
      role="gridcell"
      tabIndex={0}
      onDoubleClick={({ currentTarget }) => onOpen(currentTarget)}
      onKeyDown={onKeyDown}
      {...rest}
    >
      {children}
    </div>
  );
}
