import type { Activity, NodeStatus } from '#shared/activity';
import { excerpt } from '#shared/errors';
import type { LogLevel } from '#shared/event';
import type { Json, JsonObject } from '#shared/json';
import { maskText, secretsIn } from '#shared/masking';
import { isImage, toText } from '#shared/values/types';
import type { Observer } from '../../engine/environment';
import type { CompiledNode } from '../../engine/program';
import { Thumbnails } from './thumbnails';

const PREVIEW_LENGTH = 300;

interface Latest {
  outputs?: JsonObject;
  payload?: JsonObject;
  shown?: JsonObject;
  error?: string;
  waiting: number;
}

/** Notes what each node last did. It only stores on the hot path, and formats when a report is due. */
export class ActivityTracker implements Observer {
  readonly #latest = new Map<string, Latest>();
  readonly #changed = new Set<string>();
  readonly #pulses = new Set<string[]>();
  readonly #thumbnails = new Thumbnails((path) => this.#touch(path));

  constructor(
    private readonly onChange: () => void,
    readonly log: (node: CompiledNode, level: LogLevel, text: string) => void,
    private readonly knownSecrets: () => string[],
  ) {}

  #touch(path: string): Latest {
    let latest = this.#latest.get(path);
    if (!latest) this.#latest.set(path, (latest = { waiting: 0 }));
    this.#changed.add(path);
    this.onChange();
    return latest;
  }

  signal(wires: string[]): void {
    this.#pulses.add(wires);
    this.onChange();
  }

  succeeded(node: CompiledNode, outputs: JsonObject | undefined, payload?: JsonObject): void {
    const latest = this.#touch(node.path);
    latest.outputs = outputs;
    latest.payload = payload;
    latest.error = undefined;
  }

  failed(node: CompiledNode, message: string, handled: boolean): void {
    const latest = this.#touch(node.path);
    // A node with resting outputs still has them, and a control must not lose its position.
    if (!node.definition || !('rest' in node.definition))
      latest.outputs = handled ? { error: message } : undefined;
    latest.error = handled ? undefined : message;
    if (!handled) this.log(node, 'error', message);
  }

  stands(node: CompiledNode, status: Partial<Latest>): void {
    Object.assign(this.#touch(node.path), status);
  }

  parked(node: CompiledNode, change: 1 | -1): void {
    this.#touch(node.path).waiting += change;
  }

  /** An edited or deleted node's last result no longer describes it. */
  forget(isStale: (path: string) => boolean): void {
    for (const path of this.#latest.keys()) {
      if (isStale(path))
        Object.assign(this.#touch(path), { outputs: undefined, shown: undefined, error: undefined });
    }
  }

  all(): Activity {
    return { wires: [], nodes: this.#describe(this.#latest.keys()) };
  }

  takeChanges(): Activity {
    const activity = { wires: [...this.#pulses].flat(), nodes: this.#describe(this.#changed) };
    this.#pulses.clear();
    this.#changed.clear();
    return activity;
  }

  #preview(path: string, { outputs, payload }: Latest): Json | undefined {
    const first = outputs?.[Object.keys(outputs)[0] ?? ''];
    if (isImage(first)) return this.#thumbnails.of(path, first);
    this.#thumbnails.forget(path);
    if (first === undefined) return undefined;
    return maskText(excerpt(toText(first), PREVIEW_LENGTH), [
      ...this.knownSecrets(),
      ...secretsIn(payload, outputs),
    ]);
  }

  #describe(paths: Iterable<string>): Activity['nodes'] {
    return [...paths].map((path): [string, NodeStatus] => {
      const latest = this.#latest.get(path) ?? { waiting: 0 };
      const { error, waiting, shown } = latest;
      const label =
        typeof shown?.label === 'string'
          ? maskText(excerpt(shown.label, PREVIEW_LENGTH), this.knownSecrets())
          : undefined;
      return [path, { result: this.#preview(path, latest), label, error, waiting }];
    });
  }
}
