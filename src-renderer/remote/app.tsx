import { useState, useSyncExternalStore, type ReactNode } from 'react';
import type { PageView, TileView } from '#shared/remote/protocol';
import { FormSheet } from './form-sheet';
import { Glyph } from './glyph';
import { Fader, Key } from './keys';
import { useRemote } from './link';
import { pair } from './pairing';
import { RecordKey } from './record-key';

const PAGE = 'wiredeck.remote.page';

const landscape = matchMedia('(orientation: landscape)');
function onTurn(listener: () => void): () => void {
  landscape.addEventListener('change', listener);
  return () => landscape.removeEventListener('change', listener);
}

function keyFor(tile: TileView): ReactNode {
  if (tile.problem) return <Key tile={tile} />;
  if (tile.range) return <Fader tile={tile} range={tile.range} />;
  return tile.kind === 'pick' ? <RecordKey tile={tile} /> : <Key tile={tile} />;
}

/** It never scrolls. When the screen lies the other way than the page, rows become columns. */
function Grid({ page: { name, columns, rows, tiles } }: { page: PageView }): ReactNode {
  const wide = useSyncExternalStore(onTurn, () => landscape.matches);
  const turned = wide ? rows > columns : columns > rows;
  const [down, across] = turned ? [columns, rows] : [rows, columns];
  return (
    <main
      className="grid"
      aria-label={name}
      style={{ gridTemplate: `repeat(${down}, 1fr) / repeat(${across}, 1fr)` }}
      // Android would open a menu, and cancel the touch, under a finger that rests.
      onContextMenu={(event) => event.preventDefault()}
    >
      {Array.from({ length: down * across }, (_each, cell) => (
        <div
          key={cell}
          className="socket"
          style={{ gridArea: `${Math.floor(cell / across) + 1} / ${(cell % across) + 1}` }}
        />
      ))}
      {tiles.map((tile) => {
        const place = [tile.row + 1, tile.column + 1];
        return (
          <div
            key={tile.id}
            className="cell"
            style={{ gridArea: (turned ? place.reverse() : place).join(' / ') }}
          >
            {keyFor(tile)}
          </div>
        );
      })}
    </main>
  );
}

function PairForm(): ReactNode {
  const [code, setCode] = useState('');
  return (
    <main className="message">
      <h1>Pair this device</h1>
      <p>
        In Wiredeck, open Connections &gt; Remote &gt; Devices. Scan the QR code, or type the code beneath it.
      </p>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void pair(code);
        }}
      >
        <input
          aria-label="Code"
          placeholder="ABCD EFGH"
          autoCapitalize="characters"
          autoComplete="off"
          required
          value={code}
          onChange={({ target }) => setCode(target.value)}
        />
        <button>Pair</button>
      </form>
    </main>
  );
}

function Pages(): ReactNode {
  const { status, pages } = useRemote();
  const [chosen, setChosen] = useState(localStorage.getItem(PAGE));
  const page = pages.find(({ id }) => id === chosen) ?? pages[0];
  const choose = (id: string): void => {
    localStorage.setItem(PAGE, id);
    setChosen(id);
  };
  if (!page)
    return (
      <main className="message">
        <h1>{status === 'live' ? 'Nothing to press yet' : 'Connecting…'}</h1>
        {status === 'live' && (
          <p>
            Add a Button, Toggle or Slider to a deck, or give this device a page under Connections &gt;
            Remote.
          </p>
        )}
      </main>
    );
  return (
    <>
      <Grid key={page.id} page={page} />
      <nav aria-label="Pages">
        {pages.map(({ id, name, icon }) => (
          <button key={id} type="button" aria-current={id === page.id} onClick={() => choose(id)}>
            {icon && <Glyph name={icon} />}
            {name}
          </button>
        ))}
      </nav>
      <FormSheet />
    </>
  );
}

export function App(): ReactNode {
  const { status, notice } = useRemote();
  return (
    <div className="remote" data-status={status}>
      {status === 'unpaired' ? <PairForm /> : <Pages />}
      <p className="banner" role="status">
        {notice ?? (status === 'away' && 'Wiredeck is away. Reconnecting…')}
      </p>
    </div>
  );
}
