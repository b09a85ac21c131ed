/** A viewer's text must not move the cursor, or pass for a line of our own. */
export function printable(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Cc}/gu, (control) => (control === '\n' ? '\n    ' : control === '\t' ? control : '\uFFFD'));
}
