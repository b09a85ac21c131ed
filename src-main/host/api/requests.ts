import type { Clock } from '#shared/clock';
import type { Answer } from '#shared/declare/service';
import { excerpt } from '#shared/errors';
import type { DeckEvent } from '#shared/event';
import type { Launch } from '../../engine/deck-runner';
import type { Inbox } from '../../storage/inbox';
import type { ConsoleLog } from '../console-log';

/** How long a sender is kept waiting for a Respond node, before it is told that the event was accepted. */
const ANSWER_WITHIN_MS = 30_000;

/** Takes events from the local API to the decks, and answers back. */
export class ApiRequests {
  readonly #waiting = new Map<number, (answer?: Answer) => void>();
  #lastTicket = 0;
  #closing = false;

  constructor(
    private readonly offer: (event: DeckEvent) => Launch[],
    private readonly inbox: Inbox,
    private readonly clock: Clock,
  ) {}

  /** Some of such an event's actions may have happened, so it is shown and never run again unasked. */
  reportUnfinished(log: ConsoleLog): void {
    for (const { ticket, time, event } of this.inbox.unfinished()) {
      const when = new Date(time).toISOString();
      log.write(
        'warning',
        'Local API',
        `Outcome unknown: Wiredeck ended during this event, accepted at ${when}: ${excerpt(event, 2_000)}`,
      );
      this.inbox.finish(ticket);
      this.#lastTicket = ticket;
    }
  }

  /** Rejects when the event cannot be put on disk, in which case it does not run. */
  async submit(event: DeckEvent, offer = this.offer): Promise<Answer | 'accepted' | 'unheard'> {
    const ticket = ++this.#lastTicket;
    const launches = offer({ ...event, ticket });
    if (launches.length === 0) return 'unheard';
    await this.inbox.accept(ticket, this.clock.now(), event);

    let answerers = launches.filter(({ answers }) => answers).length;
    let running = launches.length;
    const answer = answerers > 0 ? this.#await(ticket) : undefined;
    for (const launch of launches) {
      launch.start(() => {
        if (launch.answers && --answerers === 0) this.#waiting.get(ticket)?.();
        if (--running === 0 && !this.#closing) this.inbox.finish(ticket);
      });
    }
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

  /** Runs that end from now on were cut short, so their events stay in the inbox. */
  close(): void {
    this.#closing = true;
  }
}
