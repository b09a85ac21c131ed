export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Making one for each request would cost more than reading it. */
const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is refused, not guessed at. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return (encoding === 'utf-8' ? STRICT_UTF8 : new TextDecoder(encoding, { fatal: true })).decode(bytes);
  } catch (error) {
    const loose = new TextDecoder(encoding).decode(bytes);
    const line = loose.slice(0, loose.indexOf('\uFFFD')).split('\n').length;
    throw new Error(`line ${line} is not ${encoding.toUpperCase()} text. Save the file as UTF-8.`, {
      cause: error,
    });
  }
}
