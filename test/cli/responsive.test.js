import { expect, onTestFinished, test } from 'vitest';
import { deckOf } from '../support/decks';
import { editorOf } from '../support/editor-rpc';
import { scratchFolder, writeDeck } from '../support/host';
import { serve } from '../support/serve';

const on = (action) => ['api.message', { action }];
const count = (name) => ['variable.set', { name, scope: 'global', action: 'add', value: 1 }];
const SPINS = ['s1', 's2', 's3', 's4', 's5', 's6', 's7', 's8'];

const hostile = deckOf(
  {
    pattern: on('Pattern'),
    regex: ['logic.regex', { text: '{{text}}', pattern: '(a+)+$' }],
    filter: ['logic.filter', { field: 'text', operator: 'matches', value: '(a+)+$' }],
    verdict: ['api.respond', { body: 'no match' }],
    loop: on('Loop'),
    round: count('Loop'),
    search: ['logic.regex', { text: '{{text}}', pattern: '(a+)+$' }],
    slowLoop: on('Slow'),
    slowRound: count('Slow'),
    work: ['data.setField', { field: 'size', value: '{{ Array(300000).fill(1).join().length }}' }],
    code: on('Code'),
    spin: count('Code'),
    ...Object.fromEntries(SPINS.map((id) => [id, ['code.action', { code: 'while(true){}' }]])),
  },
  [
    ...['pattern.out > regex.in', 'regex.false > filter.in', 'filter.false > verdict.in'],
    ...['loop.out > round.in', 'round.out > search.in', 'search.false > round.in'],
    ...['slowLoop.out > slowRound.in', 'slowRound.out > work.in', 'work.out > slowRound.in'],
    'code.out > spin.in',
    ...SPINS.map((id) => `spin.out > ${id}.in`),
  ],
);

// It answers through code of its own, so the sandbox must be free too.
const bystander = deckOf(
  {
    on: on('Ask'),
    code: ['code.action', { code: 'return globals[message.about] ?? 0' }],
    answer: ['api.respond', { body: '{{nodes.code}}' }],
  },
  ['on.out > code.in', 'code.out > answer.in'],
);

test(
  'another deck and the editor answer during a hostile pattern, a wire loop and endless code',
  { timeout: 60_000 },
  async () => {
    const data = scratchFolder();
    const path = writeDeck(data, hostile, 'hostile.deck');
    const host = await serve({ data, decks: [path, writeDeck(data, bystander)] });
    onTestFinished(() => host.stop('SIGKILL'));
    const { decks } = editorOf(host);
    const deckId = await decks.open.mutate({ path });
    const text = `${'a'.repeat(499)}!`;
    const send = async (action, about = '') =>
      (await fetch(`${host.origin}/?${new URLSearchParams({ action, text, about })}`)).text();
    const roundsOf = async (action) => Number(await send('Ask', action));
    const edit = () => decks.edit.mutate({ deckId, edits: [{ op: 'rename', name: crypto.randomUUID() }] });

    const [verdict, rounds] = await Promise.all([send('Pattern'), roundsOf('Pattern'), edit()]);
    expect([verdict, rounds]).toEqual(['no match', 0]);

    /** Gives how far the runaway had come when both had answered, and the editor had stopped it. */
    async function interrupt(action) {
      await send(action);
      await expect.poll(() => roundsOf(action)).toBeGreaterThan(0);
      await edit();
      await decks.setRunning.mutate({ deckId, running: false });
      await decks.setRunning.mutate({ deckId, running: true });
      return roundsOf(action);
    }

    // Left alone, a loop of two nodes runs out of steps after 50,000 rounds.
    expect(await interrupt('Loop')).toBeLessThan(50_000);
    // Steps alone would give way only every 500 rounds.
    expect(await interrupt('Slow')).toBeLessThan(500);
    expect(await interrupt('Code')).toBe(1);
    expect(host.output().split('The code ran').length - 1).toBeLessThan(SPINS.length);
  },
);
