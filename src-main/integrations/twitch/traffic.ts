import { tidyChatText } from '#shared/chat';
import type { Clock } from '#shared/clock';

// Each span is a little longer than Twitch's, because lines can bunch up on their way there.
const MESSAGE_WINDOW_MS = 31_000;
const JOIN_WINDOW_MS = 11_000;
const GAP_MARGIN_MS = 100;

const MESSAGES = 20;
const PRIVILEGED_MESSAGES = 100;
const JOINS = 20;
const ECHO_MS = 10_000;

/** What a channel allows our account. */
export interface Standing {
  /** It is the broadcaster, a moderator or a VIP there. */
  privileged: boolean;
  slowSeconds: number;
}

interface Sent {
  at: number;
  channel: string;
  text: string;
  echoId?: string;
}

/** What was sent lately. It outlives each connection, as Twitch's own count does. */
export class Traffic {
  #sent: Sent[] = [];
  #joins: number[] = [];

  constructor(private readonly clock: Clock) {}

  /** The time left of a span. None if the system's clock was set back, which must not silence chat. */
  #left(since: number | undefined, span: number): number {
    const passed = this.clock.now() - (since ?? -Infinity);
    return passed < 0 ? 0 : Math.max(span - passed, 0);
  }

  messageWait(channel: string, { privileged, slowSeconds }: Standing): number {
    const oldest = this.#sent.at(-(privileged ? PRIVILEGED_MESSAGES : MESSAGES));
    const previous = privileged ? undefined : this.#sent.findLast((sent) => sent.channel === channel);
    const gap = Math.max(slowSeconds, 1) * 1000 + GAP_MARGIN_MS;
    return Math.max(this.#left(oldest?.at, MESSAGE_WINDOW_MS), this.#left(previous?.at, gap));
  }

  noteMessage(channel: string, text: string): void {
    const sent = { at: this.clock.now(), channel, text: tidyChatText(text) };
    this.#sent = [...this.#sent, sent].slice(-PRIVILEGED_MESSAGES);
  }

  /** Whether a message by our account is one that we sent. Each send explains one message, and no more. */
  claimEcho(text: string, id: string | undefined): boolean {
    if (id !== undefined && this.#sent.some(({ echoId }) => echoId === id)) return true;
    const tidy = tidyChatText(text);
    const sent = this.#sent.find(
      ({ at, text, echoId }) => echoId === undefined && text === tidy && this.#left(at, ECHO_MS) > 0,
    );
    if (sent) sent.echoId = id ?? '';
    return sent !== undefined;
  }

  joinWait(): number {
    return this.#left(this.#joins.at(-JOINS), JOIN_WINDOW_MS);
  }

  noteJoin(): void {
    this.#joins = [...this.#joins, this.clock.now()].slice(-JOINS);
  }
}
