import { useState, type ReactNode } from 'react';
import type { DeckEvent } from '#shared/event';
import { startEvent } from '#shared/runs/start';
import { RecordPicker } from '../records/record-picker';
import { Button } from '../widgets/buttons';

interface Props {
  /** The trigger's own event, which names its table if it has one. */
  example: DeckEvent;
  onChoose: (event: DeckEvent) => void;
}

/** What a Start trigger is tested with. */
export function StartData({ example, onChoose }: Props): ReactNode {
  const [picking, setPicking] = useState(false);
  const table = typeof example.payload.table === 'string' ? example.payload.table : undefined;
  return (
    <>
      <div className="test-panel-buttons">
        <Button icon="Table" aria-expanded={picking} onClick={() => setPicking(!picking)}>
          With a Record…
        </Button>
        {!table && <Button onClick={() => onChoose(startEvent())}>With No Data</Button>}
      </div>
      {picking && (
        <RecordPicker
          table={table}
          onPick={(picked) => {
            setPicking(false);
            onChoose(startEvent({ table: picked.table, record: { id: picked.id } }));
          }}
        />
      )}
    </>
  );
}
