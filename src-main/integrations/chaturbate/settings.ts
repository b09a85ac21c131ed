import { text, type Values } from '#shared/declare/fields';
import { SetupError } from '#shared/declare/service';

export const TOKEN_PAGE = 'chaturbate.com/statsapi/authtoken';

export const settings = {
  url: text({
    label: 'Token URL',
    required: true,
    secret: true,
    help: `Make a token with the Events API scope at ${TOKEN_PAGE}, and paste its whole URL.`,
  }),
};

export type ChaturbateSettings = Values<typeof settings>;

export interface Room {
  name: string;
  url: URL;
}

export function roomOf(values: ChaturbateSettings): Room {
  const url = URL.parse(values.url.trim());
  const name = url && /\/events\/([\w-]+)\/[^/]+\/?$/.exec(url.pathname)?.[1];
  // The text is not repeated, because even a faulty one may hold the token.
  if (!name || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new SetupError(
      `Token URL must look like https://eventsapi.chaturbate.com/events/name/token/. Copy all of it from ${TOKEN_PAGE}.`,
    );
  }
  // Without the last slash the server redirects, and a pasted query would start the feed in the past.
  return { name: name.toLowerCase(), url: new URL(url.origin + url.pathname.replace(/\/?$/, '/')) };
}
