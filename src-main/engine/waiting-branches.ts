import type { Cancel } from '#shared/clock';
import type { QueueEntry } from '#shared/declare/queues';
import type { Environment } from './environment';
import type { GateKeeper } from './gates';
import type { Parking } from './parking';
import type { CompiledNode } from './program';
import { Turn } from './queues/turn';
import type { Departure, Parked, RunState } from './run-state';

/** Why a branch stopped waiting. `paused` says that time really passed, so that the step budget starts afresh. */
export type Waking = { leaves: false } | { leaves: true; paused: boolean };

/** Goes on with a branch, in the queue turn that it now belongs to. */
export type Resume = (
  node: CompiledNode,
  departure: Departure,
  turn: Turn | undefined,
  waking: Waking,
) => void;

/** One run's branches that wait: for a time, or for their turn in a queue. */
export class WaitingBranches {
  readonly #cancels = new Set<Cancel>();

  constructor(
    private readonly state: RunState,
    private readonly environment: Environment,
    private readonly parking: Parking,
    private readonly gates: GateKeeper | undefined,
    private readonly resume: Resume,
  ) {}

  cancelAll(): void {
    const cancels = [...this.#cancels];
    this.#cancels.clear();
    for (const cancel of cancels) cancel();
  }

  /** Notes a branch as waiting, and gives the function that notes it as gone. */
  #enter(node: CompiledNode, parked: Parked): () => void {
    this.state.parked.push(parked);
    this.gates?.hold(node, 1);
    return () => {
      this.state.parked.splice(this.state.parked.indexOf(parked), 1);
      this.gates?.hold(node, -1);
    };
  }

  park(
    node: CompiledNode,
    departure: Departure,
    turn: Turn | undefined,
    wanted: number,
    claim?: string,
  ): void {
    const { environment, parking } = this;
    const milliseconds = turn?.signal.aborted ? 0 : wanted;
    const exit = this.#enter(node, {
      ...departure,
      node: node.index,
      due: environment.clock.now() + milliseconds,
    });
    const end = (waking: Waking): void => {
      this.#cancels.delete(cancel);
      forgetSkip?.();
      exit();
      this.resume(node, departure, turn, waking);
      turn?.release();
    };
    turn?.hold();
    const cancel = parking.park(environment, node, milliseconds, claim, (leaves) =>
      end({ leaves, paused: milliseconds > 0 }),
    );
    const forgetSkip = turn?.whenSkipped(() => {
      // Not if the whole run is ending.
      if (!this.#cancels.has(cancel)) return;
      cancel();
      end({ leaves: true, paused: false });
    });
    this.#cancels.add(cancel);
  }

  enqueue(node: CompiledNode, departure: Departure, outer: Turn | undefined, entry: QueueEntry): void {
    // It has the turn already, and would otherwise wait for itself.
    if (outer?.isIn(entry.queue)) return this.park(node, departure, outer, 0);
    const { clock, observer, switchboard } = this.environment;
    const joined = clock.now();
    const exit = this.#enter(node, { ...departure, node: node.index, due: joined, queue: entry.queue });
    let waiting = true;
    const stopWaiting = (): void => {
      if (waiting) observer.parked(node, -1);
      waiting = false;
    };
    const cancel = (): void => {
      stopWaiting();
      giveUp();
      turn.skip();
    };
    const turn = new Turn(entry.queue, outer, () => {
      this.#cancels.delete(cancel);
      giveUp();
      outer?.release();
    });
    const leave = (waking: Waking): void => {
      stopWaiting();
      exit();
      this.resume(node, departure, turn, waking);
    };
    outer?.hold();
    observer.parked(node, 1);
    const giveUp = switchboard.queues.join(entry, {
      begin: () => leave({ leaves: true, paused: clock.now() > joined }),
      drop: () => leave({ leaves: false }),
      skip(timedOut) {
        if (timedOut)
          observer.log(
            node,
            'warning',
            `"${entry.label}" took over ${entry.timeout / 1000} s, and was skipped.`,
          );
        turn.skip();
      },
    });
    this.#cancels.add(cancel);
  }
}
