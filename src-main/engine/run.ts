import type { Cancel } from '#shared/clock';
import type { ActionDefinition } from '#shared/declare/node';
import { messageOf } from '#shared/errors';
import { jsonObjectSchema, type JsonObject } from '#shared/json';
import { formatCount, LIMITS } from '#shared/limits';
import type { Environment } from './environment';
import { NodeContext, type Changes, type RunScope } from './node-context';
import type { CompiledNode, Program } from './program';
import type { Parked, RunState, Step } from './run-state';
import type { Fired } from './triggers';

/** How many steps a run takes before other decks, and Stop, get a turn. */
export const STEPS_PER_TURN = 1_000;

export const OUT_OF_STEPS = `it took ${formatCount(LIMITS.stepsWithoutPause)} steps without a pause. Give the loop a way out, or a Delay.`;

export interface RunOwner {
  /** Counts parked branches across the deck's runs. */
  parked: number;
  readonly changes: Changes;
  /** The run has done all that it can for now. */
  paused(run: Run): void;
  finished(run: Run): void;
}

/** Follows one event's signals through one version of a deck. It makes a promise only where a node does. */
export class Run implements RunScope {
  readonly #timers = new Map<Parked, Cancel>();
  #over = false;
  #sinceYield = 0;
  /** Branches that have only given way, and are still busy. */
  #yielded = 0;

  constructor(
    readonly program: Program,
    readonly state: RunState,
    readonly environment: Environment,
    private readonly owner: RunOwner,
  ) {}

  get changes(): Changes {
    return this.owner.changes;
  }

  start(triggers: Fired[]): void {
    const stack = this.#branch();
    for (const { node, match } of triggers.toReversed()) {
      if (match.state !== undefined) new NodeContext(this, node, {}).state.set(match.state);
      this.#record(node, match.outputs);
      this.#send(stack, node, 'out', match.payload ?? this.state.event.payload);
    }
    this.#follow(stack);
  }

  /** An action in flight cannot be called back, but nothing follows from it. */
  stop(): void {
    if (this.#over) return;
    this.#over = true;
    for (const [parked, cancel] of this.#timers) {
      cancel();
      this.#unpark(parked);
    }
    this.owner.finished(this);
  }

  #record(node: CompiledNode, outputs: JsonObject | undefined): void {
    if (outputs) {
      this.state.results[node.index] = node.memory.latest = outputs;
      this.changes.changed(node.memory);
    }
    this.environment.observer.succeeded(node, outputs);
  }

  #branch(): Step[] {
    const stack: Step[] = [];
    this.state.branches.push(stack);
    return stack;
  }

  #send(stack: Step[], node: CompiledNode, port: string, payload: JsonObject): void {
    const edges = node.edges.get(port);
    if (!edges) return;
    for (let index = edges.length - 1; index >= 0; index--) {
      const edge = edges[index];
      if (edge) stack.push({ edge: edge.index, payload });
    }
  }

  #follow(stack: Step[]): void {
    this.#takeSteps(stack);
    this.owner.paused(this);
  }

  #takeSteps(stack: Step[]): void {
    const { state, environment } = this;
    while (!this.#over) {
      if (++this.#sinceYield > STEPS_PER_TURN) {
        this.#sinceYield = 0;
        this.#yielded++;
        return environment.clock.defer(() => {
          this.#yielded--;
          this.#follow(stack);
        });
      }
      const step = stack.pop();
      const edge = step && this.program.edges[step.edge];
      if (!edge) {
        state.branches.splice(state.branches.indexOf(stack), 1);
        if (state.branches.length === 0 && state.parked.length === 0) this.stop();
        return;
      }
      if (++state.budget.steps > LIMITS.stepsWithoutPause) {
        if (state.budget.spent) return this.stop();
        state.budget.spent = true;
        return this.#abort(edge.target, OUT_OF_STEPS);
      }
      environment.observer.signal(edge.wires);
      const context = new NodeContext(this, edge.target, step.payload);
      if (this.#arrive(stack, context) === 'waiting') return;
      // What follows an action that is not waited for cannot depend on how, or how soon, it ends.
      if (!edge.target.waits) this.#send(stack, edge.target, 'out', context.payload);
    }
  }

  #abort(node: CompiledNode, reason: string): void {
    this.environment.observer.failed(node, `The run was stopped: ${reason}`, false);
    this.stop();
  }

  #arrive(stack: Step[], context: NodeContext): 'waiting' | void {
    const { node, payload } = context;
    const { definition } = node;
    try {
      if (node.disabled)
        return definition?.kind === 'action' ? this.#send(stack, node, 'out', payload) : undefined;
      if (definition?.kind === 'action') return this.#act(stack, definition, context);
      if (definition?.kind !== 'condition') throw new Error(`"${node.type}" is not a known node type.`);
      const result = definition.test(context.inputs(), context);
      this.environment.observer.succeeded(node, { result });
      this.#send(stack, node, result ? 'true' : 'false', payload);
    } catch (error) {
      this.#fail(stack, node, payload, error);
    }
  }

  #act(stack: Step[], definition: ActionDefinition, context: NodeContext): 'waiting' | void {
    const { node, payload } = context;
    const { intercept } = this.environment;
    const inputs = context.inputs();
    if (intercept && definition.outward) {
      intercept(node, inputs, this.state.cause ?? this.state.event);
      return this.#succeed(stack, context, undefined);
    }
    const outcome = definition.run(inputs, context);
    if (!(outcome instanceof Promise)) return this.#succeed(stack, context, outcome);
    const after = node.waits ? stack : this.#branch();
    // The branch goes on in the same turn, or watchers would miss one of two results that arrive together.
    const resume = (conclude: () => void): void => {
      try {
        if (!this.#over) conclude();
      } catch (error) {
        this.#fail(after, node, payload, error);
      }
      this.#follow(after);
    };
    outcome.then(
      (outputs: unknown) => resume(() => this.#succeed(after, context, outputs)),
      (error: unknown) => resume(() => this.#fail(after, node, payload, error)),
    );
    if (node.waits) return 'waiting';
  }

  #succeed(stack: Step[], context: NodeContext, outcome: unknown): void {
    const { node, payload, parkFor } = context;
    const outputs =
      node.definition?.outputs && outcome !== undefined ? jsonObjectSchema.parse(outcome) : undefined;
    this.#record(node, outputs);
    if (parkFor !== undefined) return this.#park(node, payload, parkFor);
    this.#goOn(stack, node, payload);
  }

  #goOn(stack: Step[], node: CompiledNode, payload: JsonObject): void {
    this.#send(stack, node, 'always', payload);
    if (node.waits) this.#send(stack, node, 'out', payload);
  }

  #fail(stack: Step[], node: CompiledNode, payload: JsonObject, error: unknown): void {
    const message = messageOf(error);
    delete this.state.results[node.index];
    this.environment.observer.failed(node, message, node.edges.has('error'));
    const withError = { ...payload, error: message };
    this.#send(stack, node, 'always', withError);
    this.#send(stack, node, 'error', withError);
  }

  #park(node: CompiledNode, payload: JsonObject, milliseconds: number): void {
    if (this.owner.parked >= LIMITS.parkedBranchesPerDeck) {
      return this.#abort(
        node,
        `${formatCount(LIMITS.parkedBranchesPerDeck)} branches are already waiting in this deck.`,
      );
    }
    const { clock, observer } = this.environment;
    const parked = { node: node.index, payload, due: clock.now() + milliseconds };
    this.state.parked.push(parked);
    this.owner.parked++;
    observer.parked(node, 1);
    const wake = (): void => {
      this.#unpark(parked);
      // It was no pause if no time passed, or if another branch kept going: such loops must run out of steps.
      if (milliseconds > 0 && this.#yielded === 0) this.state.budget = { steps: 0 };
      const stack = this.#branch();
      this.#goOn(stack, node, payload);
      this.#follow(stack);
    };
    this.#timers.set(parked, clock.after(milliseconds, wake));
  }

  #unpark(parked: Parked): void {
    this.#timers.delete(parked);
    this.state.parked.splice(this.state.parked.indexOf(parked), 1);
    this.owner.parked--;
    const node = this.program.nodes[parked.node];
    if (node) this.environment.observer.parked(node, -1);
  }
}
