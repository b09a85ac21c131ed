import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { api, deckOf, run } from '../support/decks';
import { decide, on } from '../support/one-node';

const passes = async (...args) => {
  const { passed, error } = await decide(...args);
  return error ?? passed;
};

describe('Filter on a field inside an array', () => {
  const charges = [{ id: 1, amount: 2 }, null, { id: 2, amount: '15' }, { id: 3, amount: 20 }];
  const over = (field, value) => ({ field, operator: '>', value });

  test.each(['charges.amount', '{{charges.amount}}', 'payload.charges.amount'])(
    '%s passes the first matching element on',
    async (field) => {
      expect(await decide('logic.filter', over(field, 9), { id: 7, charges })).toEqual({
        passed: true,
        payload: { id: 7, charges: charges[2] },
      });
    },
  );

  test.each([
    [over('charges.amount', 20), false],
    [over('charges.length', 3), true],
    [over('charges[3].amount', 9), true],
    [{ field: 'charges[9].amount', operator: 'empty' }, true],
    [{ field: 'none.amount', operator: '!=', value: 1 }, false],
  ])('%j leaves the payload whole', async (values, passed) => {
    const payload = { charges, none: [] };
    expect(await decide('logic.filter', values, payload)).toEqual({ passed, payload });
  });

  test('narrows arrays within arrays', async () => {
    const servers = [{ box: { charges: [] } }, { name: 'b', box: { charges } }];
    const { payload } = await decide('logic.filter', over('servers.box.charges.amount', 15), { servers });
    expect(payload).toEqual({ servers: { name: 'b', box: { charges: charges[3] } } });
  });

  test("tests a variable's elements without touching the payload", async () => {
    expect(
      await decide('logic.filter', over('vars.charges.amount', 15), {}, { variables: { charges } }),
    ).toEqual({ passed: true, payload: {} });
  });
});

test.each([
  [{ a: '{{n}}', operator: '<', b: '10' }, true],
  [{ a: 'Straße', b: 'STRASSE' }, false],
  [{ a: 'Straße', b: 'STRASSE', ignoreCase: true }, true],
  [{ a: 'x', operator: 'matches', b: '{{dot}}' }, false],
  [{ a: '.', b: '{{dot}}' }, true],
])('Compare: %j', async (values, expected) => {
  expect(await passes('logic.compare', values, { n: '9', dot: '.' })).toBe(expected);
});

describe('Regex', () => {
  test('passes groups on by number and by name, whatever the name', async () => {
    const pattern = '^!give (?<__proto__>\\p{L}+) (\\d+)( now)?';
    const { payload } = await decide('logic.regex', { pattern }, { chatmessage: '!give Zoë 12' });
    expect(Object.entries(payload.match)).toEqual([
      ['0', '!give Zoë 12'],
      ['1', 'Zoë'],
      ['2', '12'],
      ['3', ''],
      ['__proto__', 'Zoë'],
    ]);
  });

  test('adds nothing when there is no match', async () => {
    expect(await decide('logic.regex', { text: 'hi', pattern: '^!' })).toEqual({
      passed: false,
      payload: {},
    });
  });

  test.each([
    ['(a+)+$', false],
    ['^\\x{FF}|\\P{Ll}$', true],
    ['a(?=b)', expect.stringContaining('Lookaround and back-references are not available')],
    ['(.?){1000}'.repeat(10), expect.stringContaining('it is too large')],
  ])('answers %s on a hostile message', async (pattern, expected) => {
    expect(await passes('logic.regex', { pattern }, { chatmessage: `${'a'.repeat(499)}!` })).toEqual(
      expected,
    );
  });

  test('refuses a text that is too long for its pattern', async () => {
    expect(await passes('logic.regex', { pattern: '.{1000}' }, { chatmessage: 'a'.repeat(20_000) })).toMatch(
      /can search at most [\d,]+ characters/,
    );
  });

  test("matches a template's text as it is, and nothing else", async () => {
    const texts = fc.string({ unit: fc.constantFrom(...'ab.*+?|()[]{}^$\\-,E😀'), maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(texts, texts, async (word, other) => {
        const test = (chatmessage) => passes('logic.regex', { pattern: '^{{word}}$' }, { word, chatmessage });
        expect([await test(word), await test(other)]).toEqual([true, word === other]);
      }),
      { seed: 1, numRuns: 60 },
    );
    expect(await passes('logic.regex', { text: 'm', pattern: '[{{set}}]' }, { set: 'a-z' })).toBe(false);
  });
});

test.each([
  ['I love CATS', { words: ['dog', 'cat'] }, true],
  ['I love CATS', { words: ['cat'], ignoreCase: false }, false],
  ['I love cats', { words: ['love', 'dog'], mode: 'all' }, false],
  ['category, cat!', { words: ['cat'], wholeWords: true }, true],
  ['котик', { words: ['кот'], wholeWords: true }, false],
  ['❤️gg', { words: ['gg'], wholeWords: true }, true],
  ['cafe\u0301', { words: ['CAFÉ'] }, true],
  ['anything', { words: ['', '{{missing}}'], mode: 'all' }, false],
])('Contains: %s %j', async (chatmessage, values, expected) => {
  expect(await passes('logic.contains', values, { chatmessage })).toBe(expected);
});

test.each([
  [{}, { mod: true }, true],
  [{}, { mod: 'false', vip: true }, false],
  [{ roles: ['subscriber'] }, { mod: true }, false],
  [{ roles: ['member'] }, { membership: 'MEMBERSHIP' }, true],
])('User Role: %j %j', async (values, payload, expected) => {
  expect(await passes('logic.userRole', values, payload)).toBe(expected);
});

test('Chance passes its share, and the same events in every simulation', async () => {
  const winners = async (percent) => {
    const deck = deckOf({ on, c: ['logic.chance', { percent }], p: ['core.print'] }, [
      'on.out > c.in',
      'c.true > p.in',
    ]);
    return (await run(deck, Array(1000).fill(api('Go')))).effects.map(({ event }) => event);
  };
  const some = await winners(25);
  expect(Math.abs(some.length - 250)).toBeLessThan(45);
  expect(await winners(25)).toEqual(some);
  expect([(await winners(0)).length, (await winners(100)).length]).toEqual([0, 1000]);
});
