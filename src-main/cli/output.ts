import type { Writable } from 'node:stream';
import { formatCount } from '#shared/limits';

const UNREAD_BYTES = 8 * 1024 * 1024;
/** A reader that has stopped must not keep the process from ending. */
const LAST_LINES_MS = 1_000;

/** Prints lines. While too much is unread it leaves them out, and says how many once the reader is back. */
export class Output {
  #leftOut = 0;

  constructor(
    private readonly stream: Writable,
    private readonly onDrop: () => void,
  ) {}

  print(line: string): void {
    const { stream } = this;
    if (this.#leftOut === 0 && stream.writableLength <= UNREAD_BYTES) return void stream.write(`${line}\n`);
    if (this.#leftOut++ === 0) {
      stream.once('drain', () => {
        stream.write(`Lines left out here, because nothing was reading: ${formatCount(this.#leftOut)}.\n`);
        this.#leftOut = 0;
      });
    }
    this.onDrop();
  }

  /** `process.exit` would cut off what a pipe has yet to take. */
  flush(): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, LAST_LINES_MS).unref();
      this.stream.write('', () => resolve());
    });
  }
}
