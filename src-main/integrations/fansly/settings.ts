import { text, type Values } from '#shared/declare/fields';
import { SetupError } from '#shared/declare/service';
import { excerpt } from '#shared/errors';

export const settings = {
  room: text({
    label: 'Chat room',
    required: true,
    placeholder: 'https://fansly.com/chatroom/…',
    help: 'From "Copy Chat Url" in the menu beside your stream\'s chat box. Your username works too.',
  }),
  token: text({
    label: 'Token',
    secret: true,
    help: "Only sending needs it. Use a Management Session's token, not that of your own sign-in.",
  }),
  chatUrl: text({ label: 'Chat address', advanced: true, default: 'wss://chatws.fansly.com/?v=3' }),
  apiUrl: text({ label: 'API address', advanced: true, default: 'https://apiv3.fansly.com' }),
};

export type FanslySettings = Values<typeof settings>;

export const BAD_TOKEN =
  'Fansly refused the token. Paste a new one under Connections > Fansly, or clear it to only read.';

const SITE = /^(?:https?:\/\/)?(?:www\.)?fansly\.com\//i;

/** Takes a chat link, a room's number, a username or a link to a profile or a stream. */
export function parseRoom(typed: string): { id: string } | { name: string } {
  const path = typed.trim().replace(SITE, '');
  // The number stays text: it has more digits than a JavaScript number can hold.
  const id = /^(?:chatroom\/)?(\d{15,20})(?:[/?#]|$)/.exec(path)?.[1];
  if (id) return { id };
  const name = /^(?:live\/|@)?([\w-]+)(?:[/?#]|$)/.exec(path)?.[1];
  if (name && name !== 'chatroom') return { name: name.toLowerCase() };
  throw new SetupError(
    `Chat room must be a link like https://fansly.com/chatroom/123…, or a username, but is "${excerpt(typed)}".`,
  );
}
