import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EVENT_TRIGGERS } from '#main/import/ssn/event-triggers';
import { MESSAGE_ACTIONS } from '#main/import/ssn/message-actions';
import { MESSAGE_TESTS } from '#main/import/ssn/message-tests';
import { SHOW_ACTIONS } from '#main/import/ssn/show-actions';
import { STATE_ACTIONS, STATE_RULES, TALLY_TESTS } from '#main/import/ssn/state-rules';
import { MEMORY_ACTIONS } from '#main/import/ssn/user-memory';
import { flow, imported } from './flows.js';

const TYPES = {
  t: [
    ...Object.keys({ ...EVENT_TRIGGERS, ...MESSAGE_TESTS, ...TALLY_TESTS }),
    'customJs',
    'userMemoryContains',
  ],
  l: ['AND', 'OR', 'NOT', 'RANDOM', 'CHECK_BAD_WORDS', 'constructor'],
  s: [...Object.keys(STATE_RULES), 'USER_MEMORY'],
  a: [
    ...Object.keys({ ...MESSAGE_ACTIONS, ...SHOW_ACTIONS, ...STATE_ACTIONS, ...MEMORY_ACTIONS }),
    '__proto__',
  ],
};
const IDS = ['t1', 't2', 't3', 'l1', 'l2', 's1', 'a1', 'a2', 'a3', 'a4'];
const KEYS =
  'text name pattern property value url code eventType times delayMs duration targetNodeId prefix'.split(' ');

const odd = fc.constantFrom('s1', '', '{{', '{{a b}}', '(', '__proto__', 'a.b', -1, 1e12, true, null, [], {});
const config = fc.dictionary(fc.constantFrom(...KEYS), odd, { noNullPrototype: true });
const id = fc.constantFrom(...IDS);
const anyFlow = fc
  .tuple(
    fc.record(
      Object.fromEntries(IDS.map((each) => [each, fc.tuple(fc.constantFrom(...TYPES[each[0]]), config)])),
    ),
    fc.array(fc.tuple(id, id), { minLength: 6, maxLength: 14 }),
  )
  .map(([nodes, wires]) => flow(nodes, wires.map((wire) => wire.join(' > ')).join(', ')));

test('flows with any wiring and odd settings give a deck without errors, whose report names its nodes', () => {
  fc.assert(
    fc.property(anyFlow, anyFlow, (first, second) => {
      const { deck, findings } = imported({ flows: [first, second] });
      const ids = deck.nodes.map((node) => node.id);
      expect(findings.filter(({ node }) => node && !ids.includes(node))).toEqual([]);
    }),
    { seed: 1, numRuns: 20, endOnFailure: true },
  );
});
