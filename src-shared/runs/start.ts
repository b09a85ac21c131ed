import type { DeckEvent } from '../event';
import type { JsonObject } from '../json';

/** Someone started the deck itself: for a test, for a record, or from a button or a link. */
export const START_EVENT = 'deck.start';

export const startEvent = (payload: JsonObject = {}): DeckEvent => ({ kind: START_EVENT, payload });
