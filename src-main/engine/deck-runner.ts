import type { Deck } from '#shared/deck/schema';
import { messageOf } from '#shared/errors';
import type { DeckEvent } from '#shared/event';
import type { JsonObject } from '#shared/json';
import type { Link } from './calls/chain';
import { DeckCalls, stateFor } from './calls/deck-calls';
import { compile } from './compile';
import type { Environment, Observer } from './environment';
import { Frames, isPerFrame } from './frames';
import { Memories } from './memories';
import { waysToBlock } from './messages/blockers';
import { NodeContext } from './node-context';
import { allOf } from './observers';
import { Parking } from './parking';
import type { CompiledNode, Program } from './program';
import type { Registry } from './registry';
import { Run, type RunOwner } from './run';
import { newRunState, type RunState } from './run-state';
import { Sources } from './sources';
import { TriggerIndex } from './triggers';
import { NO_EVENT, Watchers } from './watchers';

/** A run that an event will start in one deck. */
export interface Launch {
  /** The run may answer the event's sender. */
  answers: boolean;
  /** `link` is given when another run's call is the cause. */
  start(onFinish?: () => void, link?: Link): Run | undefined;
  /** Whether the run, as it stands, could come to block its event without parking first. */
  mayBlock(run: Run): boolean;
}

/** Runs one deck: holds its current version, and the runs that are under way on any version. */
export class DeckRunner implements RunOwner {
  readonly parking = new Parking();
  readonly changes: Watchers;
  readonly memories: Memories;
  readonly calls: DeckCalls;
  readonly #sources: Sources;
  readonly #frames: Frames;
  readonly #versions = new WeakMap<Program, Deck>();
  #deck: Deck;
  #triggers: TriggerIndex;
  #running = false;
  readonly #runs = new Map<Run, (() => void) | undefined>();

  constructor(
    deck: Deck,
    private readonly registry: Registry,
    private readonly environment: Environment,
  ) {
    this.#frames = new Frames(environment.clock, environment.observer);
    this.#sources = new Sources(environment, {
      send: (event) => this.offer(event)?.start(),
      showAtRest: (node) => this.#showAtRest(node),
    });
    this.changes = new Watchers(
      environment,
      (program, state, fired) => this.#prepare(program, state, environment).start([fired]),
      this.#sources,
    );
    this.calls = new DeckCalls(registry, environment.switchboard, {
      versionOf: (program) => this.#versions.get(program),
      prepare: (call, state, link, onFinish) =>
        this.#prepare(call.program, state, call.environment, onFinish, link),
    });
    this.memories = new Memories(environment.states);
    this.#deck = deck;
    this.#triggers = this.#compile(deck, undefined);
  }

  #compile(deck: Deck, from: Deck | undefined): TriggerIndex {
    const program = this.memories.follow(from, deck, (memoryAt) => compile(deck, this.registry, memoryAt));
    this.#versions.set(program, deck);
    return new TriggerIndex(program, this.environment);
  }

  get running(): boolean {
    return this.#running;
  }

  /** The branches that are parked, or in an action that has yet to end. */
  get waiting(): number {
    return [...this.#runs.keys()].reduce((sum, { state }) => sum + state.branches.length, this.parking.count);
  }

  get program(): Program {
    return this.#triggers.program;
  }

  /** Reads as the node would with this payload, outside any run and unobserved. Other nodes give their latest results. */
  look(path: string, payload: JsonObject): NodeContext | undefined {
    const { program } = this;
    const node = program.nodes.find((each) => each.path === path);
    const environment = { ...this.environment, observer: allOf() };
    const state = newRunState({ ...NO_EVENT, payload });
    return node && new NodeContext({ program, environment, state, dependencies: new Set() }, node, payload);
  }

  /** New runs use this version. Those under way, parked ones too, keep theirs. Undo would return to `from`. */
  load(deck: Deck, from = this.#deck): void {
    this.#triggers = this.#compile(deck, from);
    this.#deck = deck;
    if (!this.#running) return;
    this.#sources.retain(this.#triggers.program);
    this.changes.watch(this.#triggers.program);
  }

  /** Tells the observer all that nodes show without having run: resting outputs, and what watchers see. */
  show(): void {
    for (const node of this.#triggers.program.nodes) this.#showAtRest(node);
    this.changes.show();
    this.#sources.show();
  }

  #showAtRest(node: CompiledNode): void {
    if (!node.definition || !('rest' in node.definition)) return;
    const { environment } = this;
    const { program } = this.#triggers;
    const context = new NodeContext({ program, environment, state: newRunState(NO_EVENT) }, node, {});
    try {
      environment.observer.stands?.(node, { outputs: context.rest() });
    } catch (error) {
      environment.observer.stands?.(node, { error: messageOf(error) });
    }
  }

  /** For variables that something other than a run has set. */
  variablesChanged(names: string[]): void {
    for (const name of names) this.changes.changed(name);
    this.changes.settle();
  }

  start(): void {
    this.#running = true;
    this.changes.watch(this.#triggers.program);
  }

  stop(): void {
    this.#running = false;
    this.#sources.retain({ triggers: [] });
    this.changes.stop();
    for (const run of this.#runs.keys()) run.stop();
  }

  /** Gives `undefined` when nothing in the deck listens to the event. A `witness` observes this one run too. */
  offer(event: DeckEvent, witness?: Observer): Launch | undefined {
    return this.#launch(event, witness, false);
  }

  /** A frame is offered again when its turn comes, so that it runs on the deck as it is by then. */
  #pace(event: DeckEvent, witness: Observer | undefined, onFinish?: () => void): void {
    this.#frames.take(event, {
      skip: () => onFinish?.(),
      run: (done) => {
        const end = (): void => {
          done();
          onFinish?.();
        };
        const launch = this.#launch(event, witness, true);
        if (launch) launch.start(end);
        else end();
      },
    });
  }

  #launch(event: DeckEvent, witness: Observer | undefined, paced: boolean): Launch | undefined {
    if (!this.#running) return undefined;
    const triggers = this.#triggers;
    const fired = triggers.fired(event);
    if (fired.length === 0 && !triggers.hasEagerGate(event.kind)) return undefined;
    return {
      answers:
        event.ticket !== undefined &&
        [...fired.map(({ node }) => node), ...(triggers.program.gates.get(event.kind) ?? [])].some((node) =>
          triggers.canAnswer(node),
        ),
      mayBlock: (run) => run.isBusyWith(waysToBlock(run.program, this.environment)),
      start: (onFinish, link) => {
        if (!this.#running) return void onFinish?.();
        if (!paced && fired.some(isPerFrame)) return void this.#pace(event, witness, onFinish);
        const environment = paced
          ? { ...this.environment, observer: this.#frames.observer }
          : this.environment;
        const observed = witness
          ? { ...environment, observer: allOf(environment.observer, witness) }
          : environment;
        const run = this.#prepare(triggers.program, stateFor(event, link), observed, onFinish, link);
        run.start(fired);
        return run;
      },
    };
  }

  #prepare(
    program: Program,
    state: RunState,
    environment: Environment,
    onFinish?: () => void,
    link?: Link,
  ): Run {
    const run = new Run(program, state, environment, this);
    this.#runs.set(run, onFinish);
    if (link) this.calls.links.set(run, link);
    return run;
  }

  paused(run: Run): void {
    const { state } = run;
    this.changes.settle(state);
    this.environment.shared.settle(state);
    this.calls.paused(run);
  }

  finished(run: Run): void {
    const onFinish = this.#runs.get(run);
    this.#runs.delete(run);
    onFinish?.();
    this.calls.finished(run);
  }
}
