import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chat, effectsOf, event, flow, imported, say, spoken, starts } from './flows.js';

const FOLDER = new URL('../../../shared/data/social-stream-ninja/', import.meta.url);
const read = (name) => JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8'));

describe.skipIf(!existsSync(FOLDER))("Social Stream Ninja's own results", () => {
  test('each recorded flow speaks what that engine spoke', async () => {
    const { events, cases } = read('generated-cases.json');
    expect(cases).toHaveLength(40);
    for (const each of cases) {
      const texts = await spoken(each.flow, events);
      expect(
        texts.map((list) => list.sort()),
        each.flow.name,
      ).toEqual(each.spoken);
    }
  });

  test('the Kick example plays its sound, GIF and text for that reward on Kick alone', async () => {
    const reward = 'REPLACE_WITH_KICK_REWARD_NAME';
    const kick = { platform: 'kick', type: 'kick' };
    const effects = await effectsOf(read('kick-channel-points-action-flow.json'), [
      event('stream.redeem', { ...kick, reward, chatmessage: 'hi' }),
      event('stream.redeem', { ...kick, reward: 'Hydrate' }),
      event('stream.redeem', { reward }),
      chat(reward, kick),
      chat(`has redeemed ${reward}`, kick),
    ]);
    expect(effects.map((effect) => effect.event)).toEqual([0, 0, 0, 4, 4, 4]);
    expect(effects.slice(0, 3).map(({ values }) => values)).toMatchObject([
      { soundAddress: 'https://vdo.ninja/media/join.wav', volume: 100 },
      { pictureAddress: 'https://media.giphy.com/media/X9izlczKyCpmCSZu0l/giphy.gif', seconds: 10 },
      { text: 'Ann redeemed: hi', seconds: 8, position: 'bottom' },
    ]);
  });

  test('the prize draw takes each entrant once, marks their questions, and obeys only moderators', async () => {
    const draw = { ...read('user-memory-participation-draw.json'), order: 0 };
    expect(imported(draw).findings.filter(({ kind }) => kind !== 'changed')).toEqual([]);
    const listener = flow({ t: starts(''), a: say('{message}/{selectedUser}') }, 't > a', { order: 1 });
    const [bo, mod] = [
      { chatname: 'Bo', userid: '2' },
      { chatname: 'Mod', userid: '3', mod: true },
    ];
    const story = [
      [chat('?early'), '?early/'],
      [chat('!enter'), '!enter/'],
      [chat('!enter'), '!enter/'],
      [chat('?mine'), '[eligible] ?mine/'],
      [chat('?other', bo), '?other/'],
      [chat('!draw', bo), '!draw/'],
      [chat('!resetdraw', bo), '!resetdraw/'],
      [chat('!draw', mod), '!draw/Ann'],
      [chat('!draw', mod), '!draw/'],
      [chat('!enter', bo), '!enter/'],
      [chat('!resetdraw', mod), '!resetdraw/'],
      [chat('?gone', bo), '?gone/'],
    ];
    const texts = await spoken(
      { flows: [listener, draw] },
      story.map(([line]) => line),
    );
    expect(texts).toEqual(story.map(([, text]) => [text]));
  });
});
