import { assertColour } from '../values/colour';
import { assertCron, assertTimeZone } from '../values/cron';
import { parseHotkey } from '../values/hotkey';

/** The text is not repeated, because a pasted URL may hold a password. */
function assertServerName(text: string): void {
  if (/[/@]/.test(text))
    throw new Error('Server takes only a name, such as mail.example.com, and not a URL.');
}

/** Kinds of text with rules of their own. Each throws a message for the user, in the editor's checks as in a run. */
export const FORMATS = {
  colour: assertColour,
  cron: assertCron,
  timeZone: assertTimeZone,
  hotkey: parseHotkey,
  serverName: assertServerName,
} satisfies Record<string, (text: string) => unknown>;
