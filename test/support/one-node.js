import { api, deckOf, run } from './decks';

export const on = ['api.message', { action: 'Go' }];

/** Which way a condition sends the signal and with what payload, or its error. */
export async function decide(type, values, payload = {}, more = {}) {
  const say = (way) => ['core.print', { text: `[${way}, {{payload}}]` }];
  const deck = deckOf(
    { on, n: [type, values], yes: say(true), no: say(false) },
    ['on.out > n.in', 'n.true > yes.in', 'n.false > no.in'],
    more,
  );
  const { printed, failures } = await run(deck, [api('Go', payload)]);
  if (failures.length > 0) return { error: failures[0] };
  const [passed, after] = JSON.parse(printed[0]);
  return { passed, payload: after };
}

/** What a value node gives in a run, or `{ error }`. */
export async function compute(type, values, payload = {}) {
  const deck = deckOf(
    {
      on,
      n: [type, values],
      keep: ['data.setField', { field: 'kept.value', value: '{{nodes.n}}' }],
      say: ['core.print', { text: '{{kept}}' }],
    },
    ['on.out > keep.in', 'keep.out > say.in'],
  );
  const { printed, failures } = await run(deck, [api('Go', payload)]);
  return failures.length > 0 ? { error: failures[0] } : JSON.parse(printed[0]).value;
}
