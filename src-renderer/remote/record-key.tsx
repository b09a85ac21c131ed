import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { TileView } from '#shared/remote/protocol';
import { press, send, useRemote } from './link';
import { TileFace } from './tile-face';

const TYPING_MS = 150;

function Choices({ tile, onPick }: { tile: string; onPick: (record: number) => void }): ReactNode {
  const [text, setText] = useState('');
  const status = useRemote(({ status }) => status);
  const records = useRemote(({ records }) => (records?.tile === tile ? records.records : undefined));
  useEffect(() => {
    if (status !== 'live') return;
    const timer = setTimeout(() => send({ type: 'search', tile, text }), text ? TYPING_MS : 0);
    return () => clearTimeout(timer);
  }, [tile, text, status]);
  return (
    <>
      <input
        type="search"
        aria-label="Search records"
        placeholder="Search by name or number"
        maxLength={200}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      {records?.length === 0 && <p>{text ? 'Nothing matches.' : 'This table has no records yet.'}</p>}
      <div className="choices">
        {records?.map(({ id, title }) => (
          <button key={id} type="button" onClick={() => onPick(id)}>
            {title} <small>#{id}</small>
          </button>
        ))}
      </div>
    </>
  );
}

/** Asks which record to start the deck for. It opens as the finger lifts, so the same tap cannot pick one. */
export function RecordKey({ tile }: { tile: TileView }): ReactNode {
  const sheet = useRef<HTMLDialogElement>(null);
  const [open, setOpen] = useState(false);
  const show = (): void => {
    setOpen(true);
    sheet.current?.showModal();
  };
  const close = (): void => sheet.current?.close();
  return (
    <>
      <button type="button" className="key" onClick={show}>
        <TileFace tile={tile} />
      </button>
      <dialog ref={sheet} className="sheet" aria-label={tile.label} onClose={() => setOpen(false)}>
        <header>
          <h1>{tile.label}</h1>
          <button type="button" onClick={close}>
            Cancel
          </button>
        </header>
        {open && (
          <Choices
            tile={tile.id}
            onPick={(record) => {
              press(tile.id, { record });
              close();
            }}
          />
        )}
      </dialog>
    </>
  );
}
