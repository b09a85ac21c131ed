import { useEffect, useState, type ReactNode } from 'react';
import type { PointsPage, PointsView } from '#main/host/points/page';
import { formatCount } from '#shared/limits';
import { givePoints } from '../dialogs/give-points';
import { SearchBox } from '../fields/search-box';
import { rpc } from '../state/rpc';
import { attempt } from '../state/toasts';
import { Button } from '../widgets/buttons';
import { Icon } from '../widgets/icon';
import { Empty } from '../widgets/notice';
import { PAGE_ROWS, usePagedRows } from './paged-rows';
import { offerRestore, PointsRow } from './points-row';

type Sorting = Pick<PointsView, 'order' | 'reversed'>;

const COLUMNS = [
  { order: 'name', title: 'Viewer' },
  { order: 'platform', title: 'Platform' },
  { order: 'points', title: 'Points' },
] as const;

/** While `frozen`, rows stay where they are, so that the one being edited does not move away. */
function usePage(
  { order, reversed }: Sorting,
  search: string,
  from: number,
  frozen: boolean,
): PointsPage | undefined {
  const [page, setPage] = useState<PointsPage>();
  useEffect(() => {
    if (frozen) return;
    const view = { order, reversed, search, from, count: PAGE_ROWS };
    const subscription = rpc.points.follow.subscribe(view, { onData: setPage });
    return () => subscription.unsubscribe();
  }, [order, reversed, search, from, frozen]);
  return page;
}

function Head({ sorting, onSort }: { sorting: Sorting; onSort: (sorting: Sorting) => void }): ReactNode {
  // Points begin with the most, and texts with A.
  const descending = (sorting.order === 'points') !== sorting.reversed;
  const direction = descending ? 'descending' : 'ascending';
  return (
    <div className="variable-row variable-head points-row" role="row">
      <span role="columnheader">Rank</span>
      {COLUMNS.map(({ order, title }) => {
        const chosen = order === sorting.order;
        return (
          <span key={order} role="columnheader" aria-sort={chosen ? direction : undefined}>
            <button type="button" onClick={() => onSort({ order, reversed: chosen && !sorting.reversed })}>
              {title}
              {chosen && <Icon name={descending ? 'ArrowDown' : 'ArrowUp'} size={12} />}
            </button>
          </span>
        );
      })}
    </div>
  );
}

export function Points(): ReactNode {
  const [sorting, setSorting] = useState<Sorting>({ order: 'points', reversed: false });
  const [search, setSearch] = useState('');
  const [from, setFrom] = useState(0);
  const [editing, setEditing] = useState<{ key: string; from: number }>();
  // Scrolling away removes the box without a blur.
  if (editing && editing.from !== from) setEditing(undefined);
  const page = usePage(sorting, search, from, editing !== undefined);
  const { scroller, rows } = usePagedRows(page?.total ?? 0, setFrom);
  useEffect(() => {
    scroller.current?.scrollTo(0, 0);
    setEditing(undefined);
  }, [scroller, sorting, search]);
  const everyone = page?.everyone ?? 0;
  const reset = async (): Promise<void> =>
    offerRestore('All points are reset.', await rpc.points.reset.mutate());

  return (
    <>
      <div className="dock-tools">
        <SearchBox label="Search viewers" value={search} onChange={setSearch} />
      </div>
      <div className="variables" role="grid" aria-label="Points" aria-rowcount={(page?.total ?? 0) + 1}>
        <Head sorting={sorting} onSort={setSorting} />
        <div className="dock-scroll" role="rowgroup" ref={scroller}>
          <div style={{ height: rows.getTotalSize(), position: 'relative' }}>
            {rows.getVirtualItems().map(({ index, start }) => {
              const row = page?.rows[index - page.from];
              return (
                row && (
                  <PointsRow
                    key={row.key}
                    {...{ row, index, top: start, editing: row.key === editing?.key }}
                    onEdit={(on) => setEditing(on ? { key: row.key, from } : undefined)}
                  />
                )
              );
            })}
          </div>
        </div>
      </div>
      {page?.total === 0 && (
        <div className="dock-empty">
          <Empty>
            {everyone > 0
              ? 'No name matches.'
              : 'Nobody has points yet. Press Give Points, or run an Add Points node.'}
          </Empty>
        </div>
      )}
      <div className="dock-foot">
        <Button icon="Plus" onClick={() => attempt(givePoints())}>
          Give Points
        </Button>
        <span className="hint spacer">
          {everyone > 0 &&
            `${formatCount(everyone)} ${everyone === 1 ? 'viewer' : 'viewers'}. Double-click points to change them.`}
        </span>
        <Button icon="RotateCcw" disabled={everyone === 0} onClick={() => attempt(reset())}>
          Reset All
        </Button>
      </div>
    </>
  );
}
