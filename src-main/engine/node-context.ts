import type { Clock } from '#shared/clock';
import type { ActionContext, Store } from '#shared/declare/node';
import type { Services } from '#shared/declare/service';
import { messageOf } from '#shared/errors';
import type { DeckEvent, LogLevel } from '#shared/event';
import type { Json, JsonObject } from '#shared/json';
import { LIMITS } from '#shared/limits';
import type { Environment } from './environment';
import type { CompiledNode, Program } from './program';
import type { RunState } from './run-state';

/** What every node in one run has in common. */
export interface RunScope {
  readonly program: Program;
  readonly state: RunState;
  readonly environment: Environment;
}

/** An error from a value node, on its way to the node that read the value. */
class UpstreamError extends Error {}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.lastIndexOf('/', length - 1);
}

/** One node's view of a run, for one arrival of a signal. */
export class NodeContext implements ActionContext {
  /** Set when the node asked to park. */
  parkFor: number | undefined;

  constructor(
    private readonly run: RunScope,
    readonly node: CompiledNode,
    public payload: JsonObject,
    /** For a value node: the node that is reading it. */
    private readonly reader?: NodeContext,
  ) {}

  get variables(): Store {
    return this.run.environment.variables;
  }

  get event(): DeckEvent {
    return this.run.state.event;
  }

  get clock(): Clock {
    return this.run.environment.clock;
  }

  get services(): Services {
    return this.run.environment.services;
  }

  log(level: LogLevel, text: string): void {
    this.run.environment.observer.log(this.node, level, text);
  }

  setPayload(payload: JsonObject): void {
    this.payload = payload;
  }

  park(milliseconds: number): void {
    this.parkFor = milliseconds;
  }

  inputs(): JsonObject {
    const values: JsonObject = {};
    for (const input of this.node.inputs) values[input.id] = input.read(this);
    return values;
  }

  pull(from: CompiledNode, port: string): Json | undefined {
    return this.#outputsOf(from)?.[port];
  }

  /** Of several nodes with one name, the one in the nearest group instance is meant. */
  nodeResult(name: string): Json | undefined {
    const nearness = ({ path }: CompiledNode): number => sharedLength(path, this.node.path);
    const node = this.run.program.named
      .get(name)
      ?.reduce((best, next) => (nearness(next) > nearness(best) ? next : best));
    if (!node || node.disabled) return undefined;
    const outputs = this.#outputsOf(node);
    const ids = Object.keys(node.definition?.outputs ?? {});
    return ids.length === 1 && ids[0] ? outputs?.[ids[0]] : outputs;
  }

  #outputsOf(from: CompiledNode): JsonObject | undefined {
    const { definition } = from;
    if (!definition) throw new UpstreamError(`It reads from "${from.type}", which is not a known node type.`);
    const { state, environment } = this.run;
    if (definition.kind !== 'value') return state.results[from.index];
    if (this.#isReading(from)) throw new UpstreamError(`The value of ${from.title} depends on itself.`);
    // Values that fan out and in again cost twice as much at each level, so they draw on the budget too.
    if (++state.steps > LIMITS.stepsWithoutPause)
      throw new UpstreamError('Its values take too many steps to compute.');
    const context = new NodeContext(this.run, from, this.payload, this);
    try {
      const outputs = definition.compute(context.inputs(), context);
      environment.observer.succeeded(from, outputs);
      return outputs;
    } catch (error) {
      if (error instanceof UpstreamError) throw error;
      throw new UpstreamError(`${from.title}: ${messageOf(error)}`, { cause: error });
    }
  }

  #isReading(node: CompiledNode): boolean {
    return this.node === node || (this.reader !== undefined && this.reader.#isReading(node));
  }
}
