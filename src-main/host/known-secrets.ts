import { isObject, tryParseJson, type Json } from '#shared/json';
import type { ProcessEnv } from './connections/connection-settings';

/** A shorter one would blot out ordinary words. */
const SHORTEST = 6;
const SECRET_NAME = /secret|token|password|key/i;

/** A stored secret may be a bundle of tokens, or an address with a password in it. */
function partsOf(value: Json | undefined): string[] {
  if (isObject(value))
    return Object.entries(value).flatMap(([name, inner]) =>
      isObject(inner) || (SECRET_NAME.test(name) && name !== 'key') ? partsOf(inner) : [],
    );
  if (typeof value !== 'string') return [];
  const bundle = tryParseJson(value);
  return isObject(bundle) ? partsOf(bundle) : [value, ...passwordIn(value)];
}

function passwordIn(address: string): string[] {
  const password = URL.canParse(address) ? new URL(address).password : '';
  try {
    return password ? [password, decodeURIComponent(password)] : [];
  } catch {
    return [password];
  }
}

/** Every secret that the host holds, for keeping them out of what it shows and stores. */
export function knownSecrets(
  stored: Iterable<string>,
  env: ProcessEnv,
  secretVariables: Set<string>,
): string[] {
  const given = Object.entries(env).flatMap(([name, value = '']) => {
    if (secretVariables.has(name) || /^WIREDECK_CREDENTIAL_.+_SECRET$/.test(name)) return partsOf(value);
    return name.startsWith('WIREDECK_') ? passwordIn(value) : [];
  });
  return [...new Set([...[...stored].flatMap(partsOf), ...given])].filter(({ length }) => length >= SHORTEST);
}
