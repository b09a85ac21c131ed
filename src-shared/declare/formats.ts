import { assertColour } from '../values/colour';
import { assertCron, assertTimeZone } from '../values/cron';
import { parseHotkey } from '../values/hotkey';

/** Kinds of text with rules of their own. Each throws a message for the user, in the editor's checks as in a run. */
export const FORMATS = {
  colour: assertColour,
  cron: assertCron,
  timeZone: assertTimeZone,
  hotkey: parseHotkey,
} satisfies Record<string, (text: string) => unknown>;
