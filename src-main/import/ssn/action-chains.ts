import { own } from '#shared/json';
import { isAction, type FlowGraph } from './flow-graph';
import { MESSAGE_ACTIONS } from './message-actions';
import { whyNoEqual } from './no-equal';
import { SHOW_ACTIONS } from './show-actions';
import { canMeet, type Signal } from './sketch';
import { STATE_ACTIONS } from './state-rules';
import type { Rule, Step } from './step';
import { MEMORY_ACTIONS } from './user-memory';

const BOOKKEEPING = { ...STATE_ACTIONS, ...MEMORY_ACTIONS };
const RULES: Record<string, Rule> = { ...MESSAGE_ACTIONS, ...SHOW_ACTIONS, ...BOOKKEEPING };

/** What follows one of these ran later, on a copy of the message. */
const DEFERRING = ['continueAsync', 'returnMessage', 'blockMessage'];
const READS_TEXT = /^(addPrefix|addSuffix|findReplace|removeText|relay)$/;

/** An action once it is in the deck. */
export interface Done {
  step: Step;
  signal: Signal;
  /** Equal for actions whose outputs always fire together. */
  then: string;
  /** The last deferring action before it. */
  lane?: Step;
  /** The earlier actions whose edits are in its payload. */
  seen: Set<Done>;
}

/** Whether a node can tell that the other has edited the message. */
export function readsFrom({ node }: Step, { writes }: Step): boolean {
  const config = JSON.stringify(node.config).toLowerCase();
  if (writes.length === 0) return false;
  if (node.type === 'customJs' || node.config.includeMessage) return true;
  const readsText = READS_TEXT.test(node.type) || /\{(chat)?message\}|"usemessagetext":true/.test(config);
  const aliases = { chatname: 'username', hasdonation: 'donation', type: 'source' };
  const reads = (field: string): boolean =>
    field === '*'
      ? /\{\w+\}/.test(config)
      : [field, own(aliases, field)].some((name) => config.includes(`{${name}}`));
  return writes.some((field) => reads(field) || (readsText && ['*', 'chatmessage'].includes(field)));
}

/** Depth first from each action that a trigger starts, as the flow ran them. A join waits for all that lead to it. */
function inRunningOrder(graph: FlowGraph): Step[] {
  const actions = graph.steps.filter(isAction);
  const rank = ({ node }: Step): number =>
    Object.hasOwn(BOOKKEEPING, node.type) ? 0 : node.type === 'delay' ? 2 : 1;
  const order = new Set<Step>();
  const isReady = (step: Step): boolean =>
    graph.before(step).every((each) => !isAction(each) || order.has(each));
  const visit = (step: Step): void => {
    if (order.has(step)) return;
    order.add(step);
    const children = graph.after(step).filter(isAction);
    if (step.node.type !== 'continueAsync') children.sort((a, b) => rank(a) - rank(b));
    for (const child of children) if (isReady(child)) visit(child);
  };
  for (const step of actions) if (isReady(step)) visit(step);
  // What is left is in a circle, or after one. A circle is entered where a signal comes in.
  const isEntered = (step: Step): boolean =>
    graph.before(step).some((each) => !isAction(each) || order.has(each));
  while (order.size < actions.length) {
    const left = actions.filter((step) => !order.has(step));
    for (const step of [left.find(isEntered) ?? left[0]]) if (step) visit(step);
  }
  return [...order];
}

const isDelay = ({ step }: Done): boolean => step.node.type === 'delay';

/**
 * Converts a flow's actions. There they share one message and run one after another, each once for an event. Here
 * branches are apart, so an action is wired after an earlier one wherever that makes a difference.
 */
export function chainActions(graph: FlowGraph, deciders: Map<Step, Signal>): Done[] {
  const done = new Map<Step, Done>();
  for (const step of inRunningOrder(graph)) {
    const { sketch } = step.flow;
    const before = graph.before(step).filter((each) => !isAction(each) || done.has(each));
    if (before.length < graph.before(step).length)
      step.note('An action ran once for an event, so the wire that leads back to it is left out.');
    const parents = before.flatMap((each) => done.get(each) ?? []);
    const [parent] = parents;
    const lane = parent && DEFERRING.includes(parent.step.node.type) ? parent.step : parent?.lane;
    const when = [...new Set(before.map((each) => done.get(each)?.then ?? JSON.stringify(each.node.id)))]
      .sort()
      .join();
    const earlier = [...done.values()].filter((each) => each.lane === lane);
    const seen = new Set(parents.flatMap((each) => [each, ...each.seen]));

    const sibling = earlier.findLast(
      (each) => each.then === when && (seen.has(each) || isDelay(each) || each.step.writes.length > 0),
    );
    const follows = sibling && !seen.has(sibling) ? sibling : undefined;
    for (const each of follows ? [follows, ...follows.seen] : []) seen.add(each);
    // The gate passes on its first input's payload, and only an action's can have edits.
    const inputs = [
      ...parents.map(({ signal }) => signal),
      ...before.flatMap((each) => deciders.get(each) ?? []),
    ];
    let input = follows?.signal ?? sketch.any(inputs);
    if (!follows && inputs.length > 1 && [...seen].some(isDelay))
      step.note('It waits for the Delay before it, also when another wire is quicker.');

    const unseen = earlier.filter((each) => !seen.has(each) && canMeet(input, each.signal));
    if (unseen.some((each) => readsFrom(step, each.step))) {
      const edits = earlier.filter((each) => each.step.writes.length > 0);
      input = sketch.edited(
        input,
        edits.map(({ signal }) => signal),
      );
      for (const each of edits) seen.add(each);
    }
    input = sketch.unless(
      input,
      unseen.flatMap((each) => each.step.blocks),
      'Not blocked',
    );
    for (const each of unseen) if (each.step.blocks.length > 0) seen.add(each);

    const { type } = step.node;
    const signal = own(RULES, type)?.(step, input) ?? step.placeholder(input, whyNoEqual(type));
    const canStop = step.blocks.length > 0 || DEFERRING.includes(type);
    const then = canStop ? `after ${JSON.stringify(step.node.id)}` : when;
    done.set(step, { step, signal, then, lane, seen });
  }
  return [...done.values()];
}
