import type { Flow } from './export-file';
import type { Step } from './step';

export const isAction = ({ node }: Step): boolean => node.role === 'action';

/** A flow's wires, less those that carried nothing. */
export class FlowGraph {
  private readonly inputs = new Map<Step, Step[]>();
  private readonly outputs = new Map<Step, Step[]>();

  constructor(
    readonly steps: Step[],
    connections: Flow['connections'],
    report: (message: string) => void,
  ) {
    const byId = new Map(steps.map((step) => [step.node.id, step]));
    for (const wire of connections) {
      const [from, to] = [byId.get(wire.from), byId.get(wire.to)];
      if (!from || !to)
        report(`The wire from "${wire.from}" to "${wire.to}" has no node at one end, and is left out.`);
      else if (to.node.role === 'trigger') to.note('A wire into a trigger had no effect, and is left out.');
      else if (!this.before(to).includes(from)) {
        this.inputs.set(to, [...this.before(to), from]);
        this.outputs.set(from, [...this.after(from), to]);
      }
    }
  }

  before = (step: Step): Step[] => this.inputs.get(step) ?? [];
  after = (step: Step): Step[] => this.outputs.get(step) ?? [];

  /** The step, and all that `next` leads to. */
  reach(step: Step, next: (step: Step) => Step[]): Set<Step> {
    const found = new Set([step]);
    for (const each of found) for (const other of next(each)) found.add(other);
    return found;
  }

  /** The triggers, logic and state that are wired together with this one, and so decide on the same events. */
  circuitOf(step: Step): Step[] {
    return [
      ...this.reach(step, (each) =>
        [...this.before(each), ...this.after(each)].filter((other) => !isAction(other)),
      ),
    ];
  }

  /** All but the actions, each after its inputs. What is in a circle or after an action never got a value. */
  deciders(): { live: Step[]; dead: Step[] } {
    const all = this.steps.filter((step) => !isAction(step));
    const live = new Set(all.filter((step) => this.before(step).length === 0));
    for (const step of live)
      for (const next of this.after(step))
        if (!isAction(next) && this.before(next).every((input) => live.has(input))) live.add(next);
    return { live: [...live], dead: all.filter((step) => !live.has(step)) };
  }
}
