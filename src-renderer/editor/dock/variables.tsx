import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { Edit } from '#shared/edits/schema';
import { messageOf } from '#shared/errors';
import type { Path } from '#shared/values/path';
import type { Current } from '../state/current';
import { useDecks } from '../state/decks';
import { edit } from '../state/editing';
import { toast } from '../state/toasts';
import { Button } from '../widgets/buttons';
import { Empty } from '../widgets/notice';
import { VariableRow, type Column } from './variable-row';
import { keyOf, nextPath, removeAt, renameAt, setAt, treeRows } from './variable-tree';

const ROW_HEIGHT = 28;

export function Variables({ current }: { current: Current }): ReactNode {
  const live = useDecks((decks) => decks[current.deckId]?.variables);
  const variables = useMemo(() => Object.fromEntries(live ?? []), [live]);
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set());
  const [activeKey, setActiveKey] = useState<string>();
  const [editing, setEditing] = useState<{ key: string; column: Column }>();
  const tree = useMemo(() => treeRows(variables, open), [variables, open]);
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: tree.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  const active = tree.find(({ key }) => key === activeKey);
  const container = active?.isContainer ? active : undefined;

  const editedIndex = tree.findIndex(({ key }) => key === editing?.key);
  useEffect(() => {
    if (editedIndex >= 0) rows.scrollToIndex(editedIndex);
  }, [rows, editedIndex]);

  function apply(edits: () => Edit[]): void {
    try {
      void edit(current, ...edits());
    } catch (error) {
      toast(messageOf(error), 'error');
    }
  }

  function setOpenness(key: string, isOpen: boolean): void {
    setOpen(new Set(isOpen ? [...open, key] : [...open].filter((other) => other !== key)));
  }

  function add(): void {
    const path = nextPath(variables, container?.path ?? []);
    apply(() => setAt(variables, path, ''));
    if (container) setOpenness(container.key, true);
    setEditing({ key: keyOf(path), column: Array.isArray(container?.value) ? 'value' : 'name' });
  }

  function rename(path: Path, to: string): void {
    apply(() => renameAt(variables, path, to));
    if (keyOf(path) === activeKey) setActiveKey(keyOf([...path.slice(0, -1), to]));
  }

  return (
    <>
      <div className="variables" role="treegrid" aria-label="Variables">
        <div className="variable-row variable-head" role="row">
          {['Name', 'Value', 'Type'].map((title) => (
            <span key={title} role="columnheader">
              {title}
            </span>
          ))}
        </div>
        <div
          className="dock-scroll"
          role="rowgroup"
          ref={scroller}
          onClick={({ target }) => target === scroller.current && setActiveKey(undefined)}
        >
          <div style={{ height: rows.getTotalSize(), position: 'relative' }}>
            {rows.getVirtualItems().map(({ index, start }) => {
              const row = tree[index];
              return (
                row && (
                  <VariableRow
                    key={row.key}
                    row={row}
                    top={start}
                    active={row === active}
                    editing={editing?.key === row.key ? editing.column : undefined}
                    onActivate={(on) => setActiveKey(on ? row.key : undefined)}
                    onEdit={(column) => setEditing(column && { key: row.key, column })}
                    onToggle={() => setOpenness(row.key, !row.isOpen)}
                    onRename={(to) => rename(row.path, to)}
                    onChange={(value) => apply(() => setAt(variables, row.path, value))}
                    onRemove={() => apply(() => removeAt(variables, row.path))}
                  />
                )
              );
            })}
          </div>
        </div>
      </div>
      {tree.length === 0 && (
        <div className="dock-empty">
          <Empty>This deck has no variables. Press New, or run a Set Deck Var node.</Empty>
        </div>
      )}
      <div className="dock-foot">
        <Button icon="Plus" onClick={add}>
          New
        </Button>
        <span className="hint">
          {container
            ? `Adds to "${container.path.at(-1)}". Press Escape on its row to add a variable instead.`
            : 'Double-click a name, value or type to change it.'}
        </span>
      </div>
    </>
  );
}
