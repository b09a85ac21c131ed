import type { ActionDefinition, ConditionDefinition } from '#shared/declare/node';
import type { Lifetime, Store } from '#shared/declare/stores';
import type { Json, JsonObject } from '#shared/json';
import type { Path } from '#shared/values/path';
import type { Branch } from './branch';
import { NodeContext, type RunScope } from './node-context';
import type { CompiledNode, Edge } from './program';
import type { Run } from './run';
import { storeVariable } from './stores/access';
import { verdictOf, type Folded, type Story } from './trace/story';
import { Trace } from './trace/trace';

/*
 * A stretch is a row of plain nodes: those whose work follows from the payload alone. It is run in one go, on one copy
 * of the payload, and the trace notes only where it began and how far it got. The history runs it again to see its steps.
 */

/** The limits on a run are checked between stretches, and not within one. */
export const LONGEST_STRETCH = 16;

const NOT_PLAIN = new Error('It needs more than the payload.');

function refuse(): never {
  throw NOT_PLAIN;
}

/** A node reaches all but its payload through these, so one that tries, as by `{{vars.count}}`, is found out. */
const SEALED: RunScope = {
  get program() {
    return refuse();
  },
  get state() {
    return refuse();
  },
  get environment() {
    return refuse();
  },
  get trace() {
    return refuse();
  },
};

/** A node that may be plain, in one shape for all types, since that makes each step quicker. Its signals show whether it is. */
export class PlainNode {
  readonly tests: boolean;
  /** A condition's gives its verdict. */
  readonly work: (inputs: JsonObject, context: NodeContext) => unknown;
  /** The only wire from Out or True, and from False. */
  readonly ahead: Edge | undefined;
  readonly otherwise: Edge | undefined;
  readonly varying: CompiledNode['inputs'];
  /** Those that vary are filled in anew at each signal. */
  inputs: JsonObject | undefined;
  /** It has failed, or needed more than its payload. */
  refused = false;

  private constructor(definition: ActionDefinition | ConditionDefinition, { edges, inputs }: CompiledNode) {
    const only = (port: string): Edge | undefined =>
      edges.get(port)?.length === 1 && !edges.has('always') ? edges.get(port)?.[0] : undefined;
    this.tests = definition.kind === 'condition';
    this.work =
      definition.kind === 'condition' ? definition.test.bind(definition) : definition.run.bind(definition);
    this.ahead = only(this.tests ? 'true' : 'out');
    this.otherwise = only('false');
    this.varying = inputs.filter(({ constant }) => !constant);
  }

  static of(node: CompiledNode, values: JsonObject = {}): PlainNode | undefined {
    const { definition, disabled, waits, policy } = node;
    if (definition?.kind !== 'action' && definition?.kind !== 'condition') return undefined;
    if (!definition.plain?.(values) || definition.plugin || disabled || !waits || policy) return undefined;
    return new PlainNode(definition, node);
  }
}

/** An action's is always true. */
const outcomeOf = ({ tests, work }: PlainNode, inputs: JsonObject, context: NodeContext): boolean =>
  work(inputs, context) === true || !tests;

/** Serves every node of a stretch in turn, and is their write-only store of variables. */
class StretchContext extends NodeContext implements Store {
  /** The payload, while nothing else can be holding it. */
  #own: JsonObject | undefined;
  writes = 0;

  constructor(
    private readonly whole: RunScope,
    first: CompiledNode,
    payload: JsonObject,
  ) {
    super(SEALED, first, payload);
  }

  override get variables(): Store {
    return this;
  }

  get(): never {
    return refuse();
  }

  set(name: string, value: Json | undefined, lifetime?: Lifetime): void {
    const { whole } = this;
    storeVariable(whole, whole.environment.variables, { name, owner: 'deck' }, value, lifetime);
    this.writes++;
  }

  override setField(path: Path, value: Json): void {
    const key = path[0];
    if (this.payload === this.#own && path.length === 1 && key !== undefined && key !== '__proto__')
      this.payload[key] = value;
    else {
      super.setField(path, value);
      this.#own = this.payload;
    }
  }

  /** Gives nothing if the node must run in the ordinary way, now and from now on. It has then had no effect. */
  take(node: CompiledNode, plain: PlainNode): boolean | undefined {
    if (plain.refused) return undefined;
    try {
      const inputs = (plain.inputs ??= { ...node.readInputs(this) });
      for (const input of plain.varying) {
        const value = (inputs[input.id] = input.read(this));
        // It may be the payload, or hold it.
        if (typeof value === 'object') this.#own = undefined;
      }
      return outcomeOf(plain, inputs, this);
    } catch {
      // An error too is reported by the ordinary way.
      plain.refused = true;
      return undefined;
    }
  }
}

/** For running a stretch again: its writes are noted, and not made. */
class RetracingContext extends NodeContext {
  constructor(
    private readonly into: Trace,
    node: CompiledNode,
    payload: JsonObject,
  ) {
    super(SEALED, node, payload);
  }

  override get variables(): Store {
    const { into, visit } = this;
    return { get: refuse, set: (name, value) => into.touch({ kind: 'variable', name, value, by: visit }) };
  }
}

class Stretch implements Folded {
  constructor(
    private readonly first: Edge,
    private readonly payload: JsonObject,
    readonly steps: number,
    readonly touches: number,
  ) {}

  unfold(story: Story): void {
    const into = new Trace(story);
    let edge: Edge | undefined = this.first;
    let { payload } = this;
    for (let step = 0; edge && step < this.steps; step++) {
      const node: CompiledNode = edge.target;
      const { plain } = node;
      const context = new RetracingContext(into, node, payload);
      const visit = (context.visit = into.visit(node, payload, edge.wires));
      if (!plain || !visit) return;
      const outcome = outcomeOf(plain, context.inputs(), context);
      if (plain.tests) visit.outputs = verdictOf(outcome);
      payload = visit.left = context.payload;
      edge = outcome ? plain.ahead : plain.otherwise;
    }
  }
}

/** Follows the signal for as long as it meets plain nodes, and leaves what comes next on the branch. Gives their number. */
export function followStretch(run: Run, branch: Branch, first: Edge, payload: JsonObject): number {
  const { observer } = run.environment;
  const context = new StretchContext(run, first.target, payload);
  let edge = first;
  let steps = 0;
  for (;;) {
    const node = edge.target;
    const { plain } = node;
    const outcome = plain && steps < LONGEST_STRETCH ? context.take(node, plain) : undefined;
    if (!plain || outcome === undefined) {
      if (steps > 0) branch.push(edge, context.payload);
      break;
    }
    steps++;
    const { tests } = plain;
    observer.signal(edge);
    observer.succeeded(node, tests ? verdictOf(outcome) : undefined, context.payload);
    const next = outcome ? plain.ahead : plain.otherwise;
    if (!next) {
      if (tests) branch.send(node, outcome ? 'true' : 'false', context.payload);
      else branch.goOn(node, context.payload);
      break;
    }
    edge = next;
  }
  if (steps > 0) run.trace?.story.fold(new Stretch(first, payload, steps, context.writes));
  return steps;
}
