import { readFileSync, statSync } from 'node:fs';
import { codeOf, messageOf } from '#shared/errors';

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is refused, not guessed at. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    const loose = new TextDecoder(encoding).decode(bytes);
    const line = loose.slice(0, loose.indexOf('\uFFFD')).split('\n').length;
    throw new Error(`line ${line} is not ${encoding.toUpperCase()} text. Save the file as UTF-8.`, {
      cause: error,
    });
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'the file or its folder does not exist.',
  ENOTDIR: 'a part of its path is not a folder.',
  EISDIR: 'it is a folder.',
  EACCES: 'you do not have permission.',
  EPERM: 'you do not have permission.',
  EROFS: 'the disk is read-only.',
  ENOSPC: 'the disk is full.',
  ENAMETOOLONG: 'the name is too long.',
};

/** Words a file system error to follow "Cannot open FILE: ". */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

export function readTextFile(path: string, maxBytes: number): string {
  if (statSync(path).size > maxBytes) throw new Error(`it is larger than ${maxBytes / 1024 / 1024} MB.`);
  return decodeText(readFileSync(path));
}
