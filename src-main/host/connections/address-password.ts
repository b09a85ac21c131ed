import type { Json } from '#shared/json';
import { MASK } from '#shared/masking';

/** What leads up to the password in an address such as `wss://me:password@host`, and the password. */
const LOGIN = /^(\s*[a-z][\w+.-]*:\/\/[^:/?#]*:)([^/?#]+)(?=@)/i;

export const passwordOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? LOGIN.exec(value)?.[2] : undefined;

const withPassword = (value: Json, password: string): Json =>
  typeof value === 'string' ? value.replace(LOGIN, (_all, lead: string) => lead + password) : value;

export const hidePassword = (value: Json): Json => withPassword(value, MASK);

/** An address that comes back as it was shown still means the password that was hidden. */
export const restorePassword = (value: Json, password = ''): Json =>
  passwordOf(value) === MASK ? withPassword(value, password) : value;
