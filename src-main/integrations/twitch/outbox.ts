import type { Cancel, Clock } from '#shared/clock';
import { toMessages } from './outgoing-text';
import type { Standing, Traffic } from './traffic';

const MAX_WAITING = 100;
/** Twitch answers a message with USERSTATE or a refusal, but does not promise to. */
const ANSWER_MS = 2_000;

interface Part {
  channel: string;
  text: string;
  replyTo: string | undefined;
  resolve: () => void;
  reject: (reason: Error) => void;
  cancelTimeout?: Cancel;
}

interface Collaborators {
  clock: Clock;
  traffic: Traffic;
  standingIn: (channel: string) => Standing;
  write: (line: string) => void;
}

/** Sends each channel's messages in order, as fast as Twitch allows, and never twice. */
export class Outbox {
  readonly #waiting = new Set<Part>();
  readonly #unanswered = new Set<Part>();
  #cancelWait: Cancel | undefined;

  constructor(private readonly collaborators: Collaborators) {}

  /** Resolves when Twitch has taken every part of the text. */
  async send(channel: string, message: string, replyTo: string | undefined): Promise<void> {
    const texts = toMessages(message);
    if (this.#waiting.size + texts.length > MAX_WAITING) {
      throw new Error(
        `Not sent: ${this.#waiting.size} messages already wait for Twitch's rate limit. Send fewer, or make the account a moderator.`,
      );
    }
    const parts = texts.map(
      (text) =>
        new Promise<void>((resolve, reject) =>
          this.#waiting.add({ channel, text, replyTo, resolve, reject }),
        ),
    );
    this.#flush();
    await Promise.all(parts);
  }

  /** Twitch's answer to the oldest open message in a channel. Says whether there was one. */
  answer(channel: string, refusal?: Error): boolean {
    const part = [...this.#unanswered].find((open) => open.channel === channel);
    if (part) this.#settle(part, refusal);
    return part !== undefined;
  }

  close(): void {
    this.#cancelWait?.();
    for (const part of this.#unanswered)
      this.#settle(part, new Error('The connection to Twitch ended, and the message may not have arrived.'));
    for (const { reject } of this.#waiting)
      reject(new Error('Not sent: the connection to Twitch ended while the message waited its turn.'));
    this.#waiting.clear();
  }

  #settle(part: Part, failure?: Error): void {
    this.#unanswered.delete(part);
    part.cancelTimeout?.();
    if (failure) part.reject(failure);
    else part.resolve();
  }

  #flush(): void {
    const { clock, traffic, standingIn } = this.collaborators;
    this.#cancelWait?.();
    const waits = new Map<string, number>();
    for (const part of this.#waiting) {
      if (waits.has(part.channel)) continue;
      const wait = traffic.messageWait(part.channel, standingIn(part.channel));
      if (wait > 0) waits.set(part.channel, wait);
      else this.#write(part);
    }
    if (waits.size > 0) this.#cancelWait = clock.after(Math.min(...waits.values()), () => this.#flush());
  }

  #write(part: Part): void {
    const { clock, traffic, write } = this.collaborators;
    const { channel, text, replyTo } = part;
    this.#waiting.delete(part);
    this.#unanswered.add(part);
    part.cancelTimeout = clock.after(ANSWER_MS, () => this.#settle(part));
    traffic.noteMessage(channel, text);
    const tags = replyTo && /^[\w-]+$/.test(replyTo) ? `@reply-parent-msg-id=${replyTo} ` : '';
    write(`${tags}PRIVMSG #${channel} :${text}`);
  }
}
