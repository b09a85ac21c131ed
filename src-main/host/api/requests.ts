import type { Cancel, Clock } from '#shared/clock';
import type { Answer } from '#shared/declare/service';
import type { DeckEvent } from '#shared/event';
import type { Launch } from '../../engine/launch';

/** How long a sender is kept waiting for a Respond node, before it is told that the event was accepted. */
const ANSWER_WITHIN_MS = 30_000;

/** Takes events from the local API to the decks, and answers back. */
export class ApiRequests {
  readonly #waiting = new Map<number, (answer?: Answer) => void>();
  #lastTicket = 0;
  #closing = false;

  constructor(
    private readonly offer: (event: DeckEvent) => Launch[],
    private readonly journal: { commit(): Promise<void> },
    private readonly clock: Clock,
  ) {}

  /** Rejects when the event cannot be put on disk, in which case it does not run. */
  async submit(event: DeckEvent, offer = this.offer): Promise<Answer | 'accepted' | 'unheard'> {
    if (this.#closing) throw new Error('Wiredeck is closing.');
    const ticket = ++this.#lastTicket;
    const launches = offer({ ...event, ticket });
    if (launches.length === 0) return 'unheard';
    const kept: Cancel[] = [];
    try {
      for (const launch of launches) kept.push(launch.keep());
      await this.journal.commit();
    } catch (error) {
      for (const takeBack of kept) takeBack();
      throw error;
    }

    const answering = launches.filter(({ answers }) => answers);
    let left = answering.length;
    const answer = left > 0 ? this.#await(ticket) : undefined;
    const ended = (): void => void (--left === 0 && this.#waiting.get(ticket)?.());
    for (const launch of launches) launch.start(answering.includes(launch) ? ended : undefined);
    return (await answer) ?? 'accepted';
  }

  #await(ticket: number): Promise<Answer | undefined> {
    return new Promise((resolve) => {
      const settle = (answer?: Answer): void => {
        cancel();
        this.#waiting.delete(ticket);
        resolve(answer);
      };
      const cancel = this.clock.after(ANSWER_WITHIN_MS, settle);
      this.#waiting.set(ticket, settle);
    });
  }

  answer(ticket: number, answer: Answer): boolean {
    const settle = this.#waiting.get(ticket);
    settle?.(answer);
    return settle !== undefined;
  }

  /** Refuses events from now on. */
  close(): void {
    this.#closing = true;
  }
}
