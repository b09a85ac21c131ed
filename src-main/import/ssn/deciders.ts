import { own } from '#shared/json';
import { isFromViewer } from '#shared/stream-events';
import { CHAT, EVENT_TRIGGERS, intervalOf, type EventTrigger, type Source } from './event-triggers';
import { isAction, type FlowGraph } from './flow-graph';
import { codeOf } from './message-actions';
import { MESSAGE_TESTS } from './message-tests';
import { whyNoEqual } from './no-equal';
import { either, NEVER, type Signal } from './sketch';
import { STATE_RULES, TALLY_TESTS } from './state-rules';
import type { Rule, Step } from './step';
import { emptyMemory, isRemembered } from './user-memory';

const TESTS: Record<string, Rule> = { ...MESSAGE_TESTS, ...TALLY_TESTS, userMemoryContains: isRemembered };

export interface Entries {
  of(source: Source): Signal;
  /** Whether earlier flows can block or edit what arrives from this source. */
  isFiltered(source: Source): boolean;
}

const ofViewers = ({ kind }: Source): boolean => isFromViewer({ kind, payload: {} });
const isTrigger = ({ node }: Step): boolean => node.role === 'trigger';
const needsNoMessage = ({ node, settings }: Step): boolean =>
  node.type === 'randomChance' && !settings.flag('requireMessage', true);

/**
 * Converts a flow's triggers, logic and state. There, each trigger is a test that every event takes. Here an event has
 * a kind, so each circuit hears the kinds that its triggers name, and chat if that can set anything off.
 */
export class Deciders {
  readonly signals = new Map<Step, Signal>();
  private readonly events = new Map<Step, EventTrigger>();
  private readonly sources = new Map<Step, Source[]>();

  constructor(
    private readonly graph: FlowGraph,
    private readonly entries: Entries,
  ) {
    const { live, dead } = graph.deciders();
    for (const step of live.filter((each) => isTrigger(each) && !this.isCooldown(each))) {
      const event = own(EVENT_TRIGGERS, step.node.type)?.(step);
      if (event) this.events.set(step, event);
    }
    for (const step of live) if (!this.sources.has(step)) this.listen(graph.circuitOf(step), live);
    for (const step of this.inTurn(live)) this.signals.set(step, this.convert(step));
    for (const step of dead) {
      step.note(
        'It is in a circle or comes after an action, so it never got a value. It is kept with no input.',
      );
      this.signals.set(step, this.decide(step, []));
    }
  }

  /** Memory is read before any action can change it. The other triggers follow the order of their actions. */
  private inTurn(live: Step[]): Step[] {
    const { graph } = this;
    const turnOf = (step: Step): number => {
      if (step.node.type === 'userMemoryContains') return -1;
      const reached = graph.reach(step, (each) => (isAction(each) ? [] : graph.after(each)));
      return Math.max(
        0,
        graph.steps.findIndex((each) => isAction(each) && reached.has(each)),
      );
    };
    const triggers = live.filter(isTrigger).map((step) => ({ step, turn: turnOf(step) }));
    return [
      ...triggers.sort((a, b) => a.turn - b.turn).map(({ step }) => step),
      ...live.filter((step) => !isTrigger(step)),
    ];
  }

  /** An interval in an AND with a test of the message let one message through in each interval. */
  private isCooldown(step: Step): boolean {
    const isOfMessage = (other: Step): boolean =>
      isTrigger(other) && !other.node.type.startsWith('time') && !needsNoMessage(other);
    const gates = this.graph.after(step);
    return (
      step.node.type === 'timeInterval' &&
      gates.length > 0 &&
      gates.every(
        (gate) =>
          gate.node.type === 'AND' && [...this.graph.reach(gate, this.graph.before)].some(isOfMessage),
      )
    );
  }

  private listen(circuit: Step[], live: Step[]): void {
    const named = circuit.flatMap((step) => this.events.get(step)?.sources ?? []);
    const onChat = new Set<Step>();
    for (const step of live.filter((each) => circuit.includes(each))) {
      const inputs = this.graph.before(step).map((input) => onChat.has(input));
      const passes =
        step.node.type === 'AND' ? inputs.every(Boolean) : step.node.type === 'NOT' || inputs.some(Boolean);
      if (isTrigger(step) ? !this.events.has(step) : passes) onChat.add(step);
    }
    const hasEffect = (step: Step): boolean =>
      step.node.role === 'state' || this.graph.after(step).some(isAction);
    const sources = named.length === 0 || [...onChat].some(hasEffect) ? [CHAT, ...named] : named;
    const distinct = [...new Map(sources.map((source) => [JSON.stringify(source), source])).values()];
    for (const step of circuit) this.sources.set(step, distinct);
  }

  private viewerSources = (step: Step): Source[] => (this.sources.get(step) ?? []).filter(ofViewers);
  private heard = (sources: Source[]): Signal => either(sources.map((source) => this.entries.of(source)));

  private convert(step: Step): Signal {
    if (!isTrigger(step)) return this.decide(step, this.graph.before(step));
    const event = this.events.get(step);
    if (event) return event.narrow(event.sources.map((source) => this.entries.of(source)));
    const { type } = step.node;
    if (type === 'customJs') return this.code(step);
    const input = this.heard(
      needsNoMessage(step) ? (this.sources.get(step) ?? []) : this.viewerSources(step),
    );
    if (type === 'timeInterval')
      return step.add('state.cooldown', { seconds: intervalOf(step) }, input).port('true');
    return own(TESTS, type)?.(step, input) ?? step.placeholder(input, whyNoEqual(type));
  }

  private code(step: Step): Signal {
    const code = codeOf(step);
    const sources = this.viewerSources(step);
    const signals = (sources.length > 0 ? sources : [CHAT]).map((source) => {
      const values = { code, ...(source !== CHAT && { event: source.kind }) };
      const fired = step.add('code.trigger', values, { ends: [], kinds: [source.kind] }).port('out');
      if (!this.entries.isFiltered(source)) return fired;
      return step.flow.sketch.gate('logic.and', [this.entries.of(source), fired]).port('true');
    });
    return either(signals);
  }

  private decide(step: Step, before: Step[]): Signal {
    const { sketch } = step.flow;
    const { type, role } = step.node;
    // A gate passes on its first input's payload, and a counter's has its fields.
    const counts = (each: Step): number =>
      Number([...this.graph.reach(each, this.graph.before)].some(({ node }) => node.type === 'COUNTER'));
    const signalOf = (each: Step): Signal => this.signals.get(each) ?? NEVER;
    if (type === 'NOT') return this.negate(step, before.map(signalOf));
    const inputs = before.toSorted((a, b) => counts(b) - counts(a)).map(signalOf);
    if (type === 'AND' || type === 'OR')
      return step.claim(sketch.gate(type === 'AND' ? 'logic.and' : 'logic.or', inputs)).port('true');
    if (type === 'USER_MEMORY') {
      emptyMemory(step, (source) => this.entries.of(source));
      return NEVER;
    }
    const input = sketch.any(inputs);
    if (type === 'RANDOM')
      return step
        .add('logic.chance', { percent: step.settings.number('probability') || 50 }, input)
        .port('true');
    const rule = role === 'state' ? own(STATE_RULES, type) : undefined;
    return rule?.(step, input) ?? step.placeholder(input, whyNoEqual(type));
  }

  private negate(step: Step, [input, ...others]: Signal[]): Signal {
    if (others.length > 0) step.note('It read only its first wire, so the others are left out.');
    if (!input) return step.add('logic.not', {}, NEVER).port('true');
    const sources = this.viewerSources(step);
    // Our NOT decides for the kinds that are heard upstream, even where an earlier flow has blocked the event.
    if (sources.every((source) => input.kinds.includes(source.kind) && !this.entries.isFiltered(source)))
      return step.add('logic.not', {}, input).port('true');
    return step.flow.sketch.unless(this.heard(sources), [input], step.title);
  }
}
