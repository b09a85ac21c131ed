import type { Store } from '#shared/declare/node';
import { own, type Json, type JsonObject } from '#shared/json';
import type { KeptValues } from '../../storage/kept-values';

/** A missing value means that the variable was deleted. */
export interface VariableChange {
  name: string;
  value?: Json;
}

/** A deck's variables. The deck gives the values that they start with; what runs store is kept apart from it. */
export class DeckVariables implements Store {
  readonly #changed = new Set<string>();

  constructor(
    readonly kept: KeptValues,
    private readonly initial: () => JsonObject | undefined,
    private readonly onChange: () => void,
  ) {}

  get(name: string): Json | undefined {
    const kept = this.kept.entries.get(name);
    return kept === undefined ? own(this.initial(), name) : kept;
  }

  set(name: string, value: Json | undefined): void {
    this.kept.set(name, value);
    this.#changed.add(name);
    this.onChange();
  }

  all(): VariableChange[] {
    return this.#describe(new Set([...Object.keys(this.initial() ?? {}), ...this.kept.entries.keys()]));
  }

  takeChanges(): VariableChange[] {
    const changes = this.#describe(this.#changed);
    this.#changed.clear();
    return changes;
  }

  #describe(names: Set<string>): VariableChange[] {
    return [...names].map((name) => ({ name, value: this.get(name) }));
  }
}
