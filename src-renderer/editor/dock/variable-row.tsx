import type { KeyboardEvent, ReactNode } from 'react';
import { excerpt, messageOf } from '#shared/errors';
import type { Json } from '#shared/json';
import { convertOrThrow, toText, TYPE_LABELS, typeOf } from '#shared/values/types';
import { retype, TYPE_OPTIONS } from '../fields/field-control';
import { TextBox } from '../fields/text-box';
import { attempt, toast } from '../state/toasts';
import { IconButton } from '../widgets/buttons';
import { pick } from '../widgets/picker';
import type { TreeRow } from './variable-tree';

export type Column = 'name' | 'value';

interface RowProps {
  row: TreeRow;
  top: number;
  active: boolean;
  editing: Column | undefined;
  onActivate: (on: boolean) => void;
  onEdit: (column: Column | undefined) => void;
  onToggle: () => void;
  onRename: (name: string) => void;
  onChange: (value: Json) => void;
  onRemove: () => void;
}

function summaryOf({ value, isContainer }: TreeRow): string {
  if (!isContainer) return excerpt(toText(value), 500);
  const count = Object.keys(value ?? {}).length;
  return `${count} ${count === 1 ? 'item' : 'items'}`;
}

function Cell({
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

export function VariableRow({
  row,
  top,
  active,
  editing,
  onActivate,
  onEdit,
  onToggle,
  onRename,
  onChange,
  onRemove,
}: RowProps): ReactNode {
  const { path, value, inArray, isContainer, isOpen } = row;
  const name = path.at(-1) ?? '';
  const type = typeOf(value);

  function commitValue(text: string): void {
    try {
      onChange(convertOrThrow(text, type, `"${name}"`));
    } catch (error) {
      toast(`${messageOf(error)} Change its type first.`, 'error');
    }
  }

  function openValue(): void {
    if (isContainer) onToggle();
    else if (typeof value === 'boolean') onChange(!value);
    else if (type !== 'image') onEdit('value');
  }

  async function chooseType(cell: HTMLElement): Promise<void> {
    const choices = TYPE_OPTIONS.map((option) => ({ value: option.value, title: option.label }));
    const to = await pick({ label: 'Type', at: cell.getBoundingClientRect(), width: 180, choices });
    if (to && to !== type) onChange(retype(value, to));
  }

  const box = (label: string, text: string, onCommit: (text: string) => void): ReactNode => (
    <span className="cell-editor" onBlur={() => onEdit(undefined)}>
      <TextBox
        autoFocus
        multiline={text.includes('\n')}
        label={label}
        value={text}
        onCommit={onCommit}
        onDone={() => document.activeElement?.closest<HTMLElement>('[role=gridcell]')?.focus()}
      />
    </span>
  );

  return (
    <div
      className="variable-row virtual"
      role="row"
      style={{ top }}
      aria-level={path.length}
      aria-expanded={isContainer ? isOpen : undefined}
      aria-selected={active}
      onClick={() => onActivate(true)}
      onFocus={({ target }) =>
        target.matches('[role=gridcell]:focus-visible') && !inArray && isContainer && onActivate(true)
      }
      onKeyDown={({ key }) => key === 'Escape' && onActivate(false)}
    >
      <Cell
        style={{ paddingLeft: (path.length - 1) * 18 + (isContainer ? 4 : 28) }}
        onOpen={() => inArray || onEdit('name')}
      >
        {isContainer && (
          <IconButton
            icon={isOpen ? 'ChevronDown' : 'ChevronRight'}
            label={`${isOpen ? 'Fold' : 'Unfold'} ${name}`}
            onClick={onToggle}
          />
        )}
        {editing === 'name' ? (
          box('Name', name, onRename)
        ) : (
          <span className={inArray ? 'hint' : undefined}>{name}</span>
        )}
      </Cell>
      <Cell onOpen={openValue}>
        {editing === 'value' ? (
          box('Value', toText(value), commitValue)
        ) : (
          <span className={isContainer ? 'hint' : 'code'}>{summaryOf(row)}</span>
        )}
      </Cell>
      <Cell onOpen={(cell) => attempt(chooseType(cell))}>
        <i className="dot" style={{ color: `var(--port-${type})` }} />
        <span className="spacer">{value === null ? 'Empty' : TYPE_LABELS[type]}</span>
        <IconButton icon="Trash2" label={`Delete ${name}`} onClick={onRemove} />
      </Cell>
    </div>
  );
}
