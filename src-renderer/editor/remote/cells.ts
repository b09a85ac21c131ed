import type { Page, Tile } from '#shared/remote/layout';

export type Cell = Pick<Tile, 'row' | 'column'>;

export const sameCell = (a: Cell, b: Cell): boolean => a.row === b.row && a.column === b.column;

export const cellsOf = ({ rows, columns }: Pick<Page, 'rows' | 'columns'>): Cell[] =>
  Array.from({ length: rows * columns }, (_each, index) => ({
    row: Math.floor(index / columns),
    column: index % columns,
  }));

export const freeCell = (page: Page): Cell | undefined =>
  cellsOf(page).find((cell) => !page.tiles.some((tile) => sameCell(tile, cell)));

/** A tile that is in the way takes the other's place. */
export const swapped = (page: Page, from: Cell, to: Cell): Page => ({
  ...page,
  tiles: page.tiles.map((tile) =>
    sameCell(tile, from) ? { ...tile, ...to } : sameCell(tile, to) ? { ...tile, ...from } : tile,
  ),
});

/** `crypto.randomUUID` is missing where the editor is opened over plain HTTP. */
export const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');
