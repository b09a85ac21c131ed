import { setMaxListeners } from 'node:events';
import { ANY_RESULT, caseOf, RESET } from '#shared/deck/ports';
import type { Calls } from '#shared/declare/calls';
import type { ActionDefinition } from '#shared/declare/node';
import { messageOf } from '#shared/errors';
import { jsonObjectSchema, type JsonObject } from '#shared/json';
import { formatCount, LIMITS } from '#shared/limits';
import { toText } from '#shared/values/types';
import { attempt } from './attempts';
import type { Environment } from './environment';
import { GateKeeper } from './gates';
import { NodeContext, type Changes, type RunScope } from './node-context';
import type { Parking } from './parking';
import type { CompiledNode, Edge, Program } from './program';
import { isSkip, type Turn } from './queues/turn';
import { maskedIn, type Departure, type RunState, type Step } from './run-state';
import type { Fired } from './triggers';
import { WaitingBranches, type Waking } from './waiting-branches';

/** How many steps a run takes before other decks, and Stop, get a turn. */
export const STEPS_PER_TURN = 1_000;

/** Slow steps end a turn sooner, but never before this many: a short run is not interleaved with others. */
const LEAST_STEPS_PER_TURN = 20;
const MILLISECONDS_PER_TURN = 100;

export const OUT_OF_STEPS = `it took ${formatCount(LIMITS.stepsWithoutPause)} steps without a pause. Give the loop a way out, or a Delay.`;

export interface RunOwner {
  readonly parking: Parking;
  readonly changes: Changes;
  readonly calls: { from(run: Run, context: NodeContext): Calls };
  /** The run has done all that it can for now. */
  paused(run: Run): void;
  finished(run: Run): void;
}

/** Follows one event's signals through one version of a deck. It makes a promise only where a node does. */
export class Run implements RunScope {
  /** Called whenever the run has done all that it can for now, and when it ends. */
  onPause: (() => void) | undefined;
  /** The nodes whose promises it waits for. */
  readonly #working: CompiledNode[] = [];
  readonly #turns = new Map<Step[], Turn>();
  #waiting: WaitingBranches | undefined;
  readonly #gates: GateKeeper | undefined;
  #stopping: AbortController | undefined;
  #over = false;
  #sinceYield = 0;
  #busyMilliseconds = 0;
  /** Branches that have only given way, and are still busy. */
  #yielded = 0;

  constructor(
    readonly program: Program,
    readonly state: RunState,
    readonly environment: Environment,
    private readonly owner: RunOwner,
  ) {
    const gates = program.gates.get(state.event.kind);
    this.#gates = gates && new GateKeeper(gates, state.gates);
  }

  get changes(): Changes {
    return this.owner.changes;
  }

  get stopped(): AbortSignal {
    if (!this.#stopping) setMaxListeners(0, (this.#stopping = new AbortController()).signal);
    return this.#stopping.signal;
  }

  callsFrom(context: NodeContext): Calls {
    return this.owner.calls.from(this, context);
  }

  start(triggers: Fired[]): void {
    const stack = this.#branch();
    for (const { node, match } of triggers.toReversed()) {
      if (match.state !== undefined) new NodeContext(this, node, {}).state.set(match.state);
      const payload = match.payload ?? this.state.event.payload;
      this.#record(node, match.outputs, payload);
      if (node.confirmation) this.#push(stack, node.confirmation, payload);
      else this.#send(stack, node, 'out', payload);
    }
    this.#follow(stack);
  }

  /** An action in flight is asked to stop, and nothing follows from it. */
  stop(): void {
    if (this.#over) return;
    this.#over = true;
    this.#waiting?.cancelAll();
    this.#stopping?.abort(new Error('The run was stopped.'));
    this.owner.finished(this);
    this.onPause?.();
  }

  /** Whether one of these nodes is at work or has a signal coming, other than from a parked branch. */
  isBusyWith(nodes: ReadonlySet<CompiledNode>): boolean {
    const { program, state } = this;
    if (this.#over || nodes.size === 0 || state.branches.length === 0) return false;
    const coming = state.branches.flat().flatMap(({ edge }) => program.edges[edge]?.target ?? []);
    const undecided = program.gates.get(state.event.kind)?.filter(({ index }) => !state.results[index]) ?? [];
    return [...this.#working, ...coming, ...undecided].some((node) => nodes.has(node));
  }

  #record(node: CompiledNode, outputs: JsonObject | undefined, payload: JsonObject): void {
    if (outputs) {
      this.state.results[node.index] = node.memory.latest = outputs;
      this.changes.changed(node.memory);
    }
    this.environment.observer.succeeded(node, outputs, payload);
  }

  #branch(turn?: Turn): Step[] {
    const stack: Step[] = [];
    if (turn) this.#turns.set(stack, turn);
    turn?.hold();
    this.state.branches.push(stack);
    return stack;
  }

  #push(stack: Step[], edge: Edge, payload: JsonObject, outputs?: JsonObject): void {
    stack.push(outputs ? { edge: edge.index, payload, outputs } : { edge: edge.index, payload });
    this.#gates?.holdApproach(edge.target, 1);
  }

  #send(stack: Step[], node: CompiledNode, port: string, payload: JsonObject, outputs?: JsonObject): void {
    const edges = node.edges.get(port);
    if (!edges) return;
    for (let index = edges.length - 1; index >= 0; index--) {
      const edge = edges[index];
      if (edge) this.#push(stack, edge, payload, outputs);
    }
  }

  /** An action with signals of its own sends them itself, even one that is called `out`. */
  #sendOut(stack: Step[], node: CompiledNode, payload: JsonObject): void {
    if (node.definition?.kind !== 'action' || !node.definition.signals)
      this.#send(stack, node, 'out', payload);
  }

  #follow(stack: Step[]): void {
    const { clock } = this.environment;
    const began = clock.now();
    this.#takeSteps(stack, began + MILLISECONDS_PER_TURN - this.#busyMilliseconds);
    this.#busyMilliseconds = this.#sinceYield === 0 ? 0 : this.#busyMilliseconds + clock.now() - began;
    this.owner.paused(this);
    this.onPause?.();
  }

  #takeSteps(stack: Step[], deadline: number): void {
    const { state, environment } = this;
    while (!this.#over) {
      if (++this.#sinceYield > STEPS_PER_TURN) return this.#giveWay(stack);
      if (this.#sinceYield > LEAST_STEPS_PER_TURN && environment.clock.now() > deadline)
        return this.#giveWay(stack);
      const last = stack.length === 0 && state.branches.length === 1 && state.parked.length === 0;
      if (this.#gates && this.#decideGates(stack, this.#gates.takeReady(last))) continue;
      const step = stack.pop();
      const edge = step && this.program.edges[step.edge];
      if (!edge) {
        state.branches.splice(state.branches.indexOf(stack), 1);
        this.#turns.get(stack)?.release();
        this.#turns.delete(stack);
        return last ? this.stop() : undefined;
      }
      if (++state.budget.steps > LIMITS.stepsWithoutPause) {
        if (state.budget.spent) return this.stop();
        state.budget.spent = true;
        return this.#abort(edge.target, OUT_OF_STEPS);
      }
      this.#gates?.holdApproach(edge.target, -1);
      if (step.outputs) this.#record(edge.source, step.outputs, step.payload);
      environment.observer.signal(edge.wires);
      const context = new NodeContext(this, edge.target, step.payload);
      context.turn = this.#turns.get(stack);
      if (this.#arrive(stack, context, edge.port) === 'waiting') return;
      // What follows an action that is not waited for cannot depend on how, or how soon, it ends.
      if (!edge.target.waits && edge.port !== RESET) this.#sendOut(stack, edge.target, context.payload);
    }
  }

  #giveWay(stack: Step[]): void {
    this.#sinceYield = 0;
    this.#yielded++;
    this.environment.clock.defer(() => {
      this.#yielded--;
      this.#follow(stack);
    });
  }

  #abort(node: CompiledNode, reason: string): void {
    this.environment.observer.failed(node, `The run was stopped: ${reason}`, false);
    this.stop();
  }

  #decideGates(stack: Step[], gates: CompiledNode[]): boolean {
    for (const gate of gates.toReversed()) {
      const context = new NodeContext(this, gate, this.state.event.payload);
      try {
        const { value, payload } = context.decide();
        this.#record(gate, { value }, payload);
        this.#send(stack, gate, value ? 'true' : 'false', payload);
      } catch (error) {
        this.#fail(stack, gate, context.payload, error);
      }
    }
    return gates.length > 0;
  }

  #arrive(stack: Step[], context: NodeContext, port: string): 'waiting' | void {
    const { node, payload } = context;
    const { definition } = node;
    try {
      if (port === RESET) return node.disabled ? undefined : this.#reset(context);
      if (node.disabled)
        return definition?.kind === 'action' ? this.#send(stack, node, 'out', payload) : undefined;
      switch (definition?.kind) {
        case 'action':
          return this.#act(stack, definition, context);
        case 'gate':
          return this.#gates?.arrive(node, port, payload);
        case 'condition':
          return this.#await(stack, context, definition.test(context.inputs(), context), (branch, result) => {
            if (context.outputs) this.#record(node, context.outputs, context.payload);
            else this.environment.observer.succeeded(node, { result });
            this.#send(branch, node, result ? 'true' : 'false', context.payload);
          });
        case 'trigger':
          return this.#await(
            stack,
            context,
            definition.confirm?.(context.inputs(), context),
            (branch, confirmed) => {
              if (confirmed) this.#send(branch, node, 'out', context.payload);
            },
          );
        default:
          throw new Error(`"${node.type}" is not a known node type.`);
      }
    } catch (error) {
      this.#fail(stack, node, payload, error);
    }
  }

  #reset(context: NodeContext): void {
    const { node } = context;
    if (node.definition && 'reset' in node.definition) node.definition.reset?.(context.lazyInputs(), context);
    delete this.state.results[node.index];
    this.environment.observer.succeeded(node, context.rest());
  }

  /** Concludes at once, unless the node gave a promise. */
  #await<T>(
    stack: Step[],
    { node, payload, turn }: NodeContext,
    outcome: T | Promise<T>,
    conclude: (branch: Step[], value: T) => void,
  ): 'waiting' | void {
    if (!(outcome instanceof Promise)) return conclude(stack, outcome);
    const branch = node.waits ? stack : this.#branch(turn);
    this.#gates?.hold(node, 1);
    this.#working.push(node);
    // The branch goes on in the same turn, or watchers would miss one of two results that arrive together.
    const resume = (end: () => void): void => {
      this.#working.splice(this.#working.indexOf(node), 1);
      this.#gates?.hold(node, -1);
      try {
        if (!this.#over) end();
      } catch (error) {
        this.#fail(branch, node, payload, error);
      }
      this.#follow(branch);
    };
    (turn?.unlessSkipped(outcome) ?? outcome).then(
      (value) => resume(() => conclude(branch, value)),
      (error: unknown) => resume(() => this.#fail(branch, node, payload, error)),
    );
    if (node.waits) return 'waiting';
  }

  #act(stack: Step[], definition: ActionDefinition, context: NodeContext): 'waiting' | void {
    const { node } = context;
    const { intercept } = this.environment;
    const inputs = context.inputs();
    if (definition.skips?.(inputs, context)) return this.#send(stack, node, 'always', context.payload);
    if (definition.outward) this.environment.observer.acting?.(node, inputs);
    if (intercept && definition.outward) {
      intercept(node, inputs, this.state.cause ?? this.state.event);
      return this.#await(stack, context, definition.pretend?.(inputs, context), (branch, outcome) =>
        this.#succeed(branch, context, outcome),
      );
    }
    if (!node.policy)
      return this.#await(stack, context, definition.run(inputs, context), (branch, outcome) =>
        this.#succeed(branch, context, outcome),
      );
    const tries = attempt(
      (each) => definition.run(inputs, each),
      context,
      context.turn?.signal ?? this.stopped,
    );
    return this.#await(stack, context, tries, (branch, last) =>
      this.#succeed(branch, last.context, last.outcome),
    );
  }

  #succeed(stack: Step[], context: NodeContext, outcome: unknown): void {
    const { node, payload, departures, parkFor, turn } = context;
    const outputs =
      node.definition?.outputs && outcome !== undefined ? jsonObjectSchema.parse(outcome) : undefined;
    this.#record(node, outputs, payload);
    if (context.endsBranch) return this.#send(stack, node, 'always', payload);
    if (parkFor !== undefined) return this.#room(node)?.park(node, { payload }, turn, parkFor);
    this.#goOn(stack, node, payload, outputs);
    if (!departures) return;
    for (const { after, claim, queue, ...departure } of departures) {
      if (queue) this.#room(node)?.enqueue(node, departure, turn, queue);
      else if (after !== undefined) this.#room(node)?.park(node, departure, turn, after, claim);
    }
    for (const { after, queue, port, payload, outputs } of departures.toReversed())
      if (after === undefined && !queue) this.#send(stack, node, port, payload, outputs);
  }

  /** The stack reverses these: first the output for the result, then Out, then Always. */
  #goOn(stack: Step[], node: CompiledNode, payload: JsonObject, outputs?: JsonObject): void {
    this.#send(stack, node, 'always', payload);
    if (node.waits) this.#sendOut(stack, node, payload);
    if (node.resultId === undefined) return;
    const result = toText(outputs?.[node.resultId]);
    if (node.cases.has(result)) this.#send(stack, node, caseOf(result), payload);
    else if (result !== '') this.#send(stack, node, ANY_RESULT, payload);
  }

  #fail(stack: Step[], node: CompiledNode, payload: JsonObject, error: unknown): void {
    // In a skipped turn, an action that was cut short has done what was asked of it.
    if (this.#turns.get(stack)?.signal.aborted && isSkip(error)) return this.#goOn(stack, node, payload);
    const message = maskedIn(this.state, payload, messageOf(error));
    delete this.state.results[node.index];
    this.environment.observer.failed(node, message, node.edges.has('error'));
    const withError = { ...payload, error: message };
    this.#send(stack, node, 'always', withError);
    this.#send(stack, node, 'error', withError);
  }

  /** Where a branch can wait, unless the run is over or the deck is full. */
  #room(node: CompiledNode): WaitingBranches | undefined {
    const { parking } = this.owner;
    if (parking.refusal && !this.#over) this.#abort(node, parking.refusal);
    if (this.#over) return undefined;
    return (this.#waiting ??= new WaitingBranches(
      this.state,
      this.environment,
      parking,
      this.#gates,
      (...waker) => this.#wake(...waker),
    ));
  }

  #wake(
    node: CompiledNode,
    { port, payload, outputs }: Departure,
    turn: Turn | undefined,
    waking: Waking,
  ): void {
    const stack = this.#branch(turn);
    // Another run is in the middle of a step, so this one tidies up after it.
    if (!waking.leaves) return this.environment.clock.defer(() => this.#follow(stack));
    // It was no pause if no time passed, or if another branch kept going: such loops must run out of steps.
    if (waking.paused && this.#yielded === 0) this.state.budget = { steps: 0 };
    if (port === undefined) this.#goOn(stack, node, payload);
    else this.#send(stack, node, port, payload, outputs);
    this.#follow(stack);
  }
}
