import type { Page, Tile } from './layout';

export type Cell = Pick<Tile, 'row' | 'column'>;

export const sameCell = (a: Cell, b: Cell): boolean => a.row === b.row && a.column === b.column;

export const cellsOf = ({ rows, columns }: Pick<Page, 'rows' | 'columns'>): Cell[] =>
  Array.from({ length: rows * columns }, (_each, index) => ({
    row: Math.floor(index / columns),
    column: index % columns,
  }));

export const freeCell = (page: Page): Cell | undefined =>
  cellsOf(page).find((cell) => !page.tiles.some((tile) => sameCell(tile, cell)));

/** The size of a new page, which suits a phone. */
export const USUAL_SIZE = { columns: 3, rows: 4 };
