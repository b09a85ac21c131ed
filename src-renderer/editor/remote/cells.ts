import { sameCell, type Cell } from '#shared/remote/cells';
import type { Page } from '#shared/remote/layout';

/** A tile that is in the way takes the other's place. */
export const swapped = (page: Page, from: Cell, to: Cell): Page => ({
  ...page,
  tiles: page.tiles.map((tile) =>
    sameCell(tile, from) ? { ...tile, ...to } : sameCell(tile, to) ? { ...tile, ...from } : tile,
  ),
});

/** `crypto.randomUUID` is missing where the editor is opened over plain HTTP. */
export const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');
