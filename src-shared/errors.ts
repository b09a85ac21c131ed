/** An action failed in a way that leaves open whether it took effect, so trying again could do it twice. */
export class OutcomeUnknown extends Error {}

/** Some libraries reject with plain strings. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Shortens users' text for a message. */
export function excerpt(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
