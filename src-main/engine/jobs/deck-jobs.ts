import type { Cancel } from '#shared/clock';
import type { DeckEvent } from '#shared/event';
import { formatCount, LIMITS } from '#shared/limits';
import { isFromViewer } from '#shared/stream-events';
import type { Link } from '../calls/chain';
import type { Environment, Observer } from '../environment';
import { Frames, isPerFrame } from '../frames';
import { DeckLaunch, type Launcher } from '../launch';
import { waysToBlock } from '../messages/blockers';
import { allOf } from '../observers';
import type { Program } from '../program';
import type { Run } from '../run';
import type { TriggerIndex } from '../triggers';
import { Job } from './job';
import { JobQueue } from './job-queue';

/** What the jobs need of their deck's runner. */
export interface JobsDeck {
  /** Absent while the deck is stopped. */
  triggers(): TriggerIndex | undefined;
  limit(): number;
  begin(launch: DeckLaunch, environment: Environment, link?: Link): Run;
}

const FULL = `${formatCount(LIMITS.queuedRuns)} runs are already queued in this deck`;

/** Decides when each of a deck's events gets its run: at once, after the frame before it, or from the queue. */
export class DeckJobs implements Launcher {
  readonly queue: JobQueue;
  /** Events that found the queue full. */
  dropped = 0;
  readonly #frames: Frames;

  constructor(
    private readonly environment: Environment,
    private readonly deck: JobsDeck,
  ) {
    this.#frames = new Frames(environment.clock, environment.observer);
    this.queue = new JobQueue(environment.clock, {
      limit: () => deck.limit(),
      start: (job) => this.#startQueued(job),
    });
  }

  /** Gives `undefined` when nothing in the deck listens to the event. */
  offer(event: DeckEvent, witness?: Observer, job?: Job): DeckLaunch | undefined {
    const triggers = this.deck.triggers();
    if (!triggers) return undefined;
    const fired = triggers.fired(event);
    if (fired.length === 0 && !triggers.hasEagerGate(event.kind)) return undefined;
    const launch = new DeckLaunch(this, job ?? new Job(event), triggers, fired, witness);
    launch.job.event = event;
    launch.job.lane ??= fired[0]?.node.memory;
    launch.job.trigger = fired[0]?.node.title;
    return launch;
  }

  assertRoom(count = 1): void {
    if (this.queue.size + count <= LIMITS.queuedRuns) return;
    throw new Error(
      count === 1
        ? `${FULL}.`
        : `A deck can queue ${formatCount(LIMITS.queuedRuns)} runs, and this would make ${formatCount(this.queue.size + count)}.`,
    );
  }

  keep({ job }: DeckLaunch): Cancel {
    const { journal } = this.environment;
    this.assertRoom();
    journal?.keep(job);
    return () => journal?.drop(job);
  }

  mayBlock(run: Run): boolean {
    return run.isBusyWith(waysToBlock(run.program, this.environment));
  }

  launch(launch: DeckLaunch, link: Link | undefined): Run | undefined {
    const { job, fired, witness } = launch;
    if (!this.deck.triggers()) return void this.#end(job, 'The deck was stopped.');
    if (fired.some(isPerFrame)) return void this.#pace(launch);
    // A caller that waited for the queue could be waiting for itself.
    if (link || witness || this.queue.admits(job) || this.#moderates(launch))
      return this.#begin(launch, this.environment, link);
    if (job.kept || this.queue.size < LIMITS.queuedRuns) return void this.enqueue(job);
    const [trigger] = fired;
    if (trigger && Number.isInteger(Math.log10(this.dropped + 1)))
      this.environment.observer.log(trigger.node, 'warning', `${FULL}. Events dropped: ${this.dropped + 1}.`);
    this.dropped++;
    return void job.onFinish?.();
  }

  enqueue(job: Job): void {
    const { clock, journal, history } = this.environment;
    job.planned ??= clock.now();
    this.queue.add(job);
    journal?.keep(job);
    history?.queued();
  }

  cancel(job: Job): void {
    if (this.queue.remove(job)) this.#end(job, 'It was cancelled before it began.');
  }

  /** Later decks must not hear a message before this one has had the chance to block it. */
  #moderates({ job, triggers }: DeckLaunch): boolean {
    return isFromViewer(job.event) && this.canBlock(triggers.program);
  }

  canBlock(program: Program): boolean {
    return waysToBlock(program, this.environment).size > 0;
  }

  #begin(launch: DeckLaunch, environment: Environment, link?: Link): Run {
    const { witness } = launch;
    const observed = witness
      ? { ...environment, observer: allOf(environment.observer, witness) }
      : environment;
    return this.deck.begin(launch, observed, link);
  }

  /** It is offered again, so that it runs on the deck, and on its record, as they are by now. */
  #startQueued(job: Job): void {
    const { refresh, journal } = this.environment;
    const event = refresh ? refresh(job.event) : job.event;
    if (!event) return this.#end(job, 'Its record was deleted before it began.');
    const launch = this.offer(event, undefined, job);
    if (launch) return void this.#begin(launch, this.environment);
    journal?.miss(job, 'The deck no longer has a trigger for it.');
    job.onFinish?.();
  }

  /** A frame too is offered again when its turn comes. */
  #pace({ job, witness }: DeckLaunch): void {
    const { onFinish } = job;
    if (job.kept) this.environment.journal?.drop(job);
    job.fleeting = true;
    this.#frames.take(job.event, {
      skip: () => onFinish?.(),
      run: (done) => {
        job.onFinish = () => {
          done();
          onFinish?.();
        };
        const launch = this.offer(job.event, witness, job);
        if (launch) this.#begin(launch, { ...this.environment, observer: this.#frames.observer });
        else job.onFinish();
      },
    });
  }

  #end(job: Job, reason: string): void {
    const { journal, history } = this.environment;
    if (job.kept) {
      journal?.drop(job);
      history?.cancelled(job, reason);
    }
    job.onFinish?.();
  }
}
