import { expect, test } from 'vitest';
import { chat, event, flow, say, spoken, starts } from './flows.js';

const kick = { platform: 'kick', type: 'kick' };
const obs = (name, payload) => ({ kind: 'obs.event', name, payload });
const output = (name, state) => obs(name, { outputState: `OBS_WEBSOCKET_OUTPUT_${state}` });
const sub = (name) => event('stream.subscription', { event: name });
const cheer = (donationAmount) => event('stream.donation', { event: 'cheer', donationAmount });

// A trigger, an event for which it is true, and one for which it is not.
test.each([
  ['messageContains', { text: '{x} "a"' }, chat('so {x} "a"'), chat('so  "a"')],
  ['messageEquals', { text: '1' }, chat('1'), chat('01')],
  ['messageRegex', { pattern: '^(?!no)\\w{3}$', flags: 'i' }, chat('yes'), chat('NOT')],
  ['messageLength', { comparison: 'gt', length: 0 }, chat('x'.repeat(101)), chat('x'.repeat(100))],
  ['containsEmoji', {}, chat('hi 🚀'), chat('hi :)')],
  [
    'compareProperty',
    { property: 'donoValue', operator: 'lt', value: '5' },
    chat('', { hasDonation: '$1', donationAmount: 1 }),
    chat('', { hasDonation: '', donationAmount: 0 }),
  ],
  ['compareProperty', { property: 'a.b', operator: 'ne', value: 'X' }, chat('', { 'a.b': 'y' }), chat('')],
  ['compareProperty', { property: 'wordCount', operator: 'gte', value: 2 }, chat('a b'), chat('a')],
  [
    'messageProperties',
    {
      requiredProperties: ['vip', 'mod'],
      requireAll: false,
      forbiddenProperties: ['hasDonation', 'lowKarma'],
    },
    chat('', { mod: true }),
    chat('', { mod: true, hasDonation: '$1' }),
  ],
  [
    'fromChannelName',
    { channelName: 'MyShow' },
    chat('', { channel: 'myshow' }),
    chat('', { channel: 'other' }),
  ],
  ['fromUser', { username: 'Bo' }, chat('', { login: 'bo' }), chat('', { chatname: 'Bo' })],
  ['userRole', { role: 'member' }, chat('', { membership: 'Gold' }), chat('')],
  ['randomChance', { probability: 1 }, chat('hi'), chat('')],
  [
    'channelPointRedemption',
    { rewardName: 'hydra' },
    event('stream.redeem', { reward: 'Hydrate' }),
    chat('hydrate'),
  ],
  ['eventType', { eventType: 'ADBREAK' }, event('stream.adBreak'), chat('')],
  ['eventOther', { eventType: 'joined' }, chat('', { event: 'Joined' }), chat('')],
  [
    'eventCustom',
    { eventType: 'raid', customCondition: 'data.raiders > 5;' },
    event('stream.raid', { raiders: 6 }),
    event('stream.raid', { raiders: 5 }),
  ],
  [
    'eventNewFollower',
    { sources: ['twitch', 'youtube'] },
    event('stream.follow'),
    event('stream.follow', kick),
  ],
  ['eventNewSubscriber', {}, sub('new_subscriber'), sub('resub')],
  ['eventResub', {}, sub('resub'), sub('subscription_gift')],
  ['eventGiftSub', {}, sub('subscription_gift'), sub('new_subscriber')],
  ['eventDonation', { minAmount: '5' }, cheer(5), cheer(4)],
  [
    'eventCheer',
    { minBits: 100 },
    cheer(100),
    event('stream.donation', { event: 'donation', donationAmount: 100 }),
  ],
  [
    'eventRaid',
    { minViewers: 10 },
    event('stream.raid', { raiders: 10 }),
    event('stream.raid', { raiders: 9 }),
  ],
  ['obsStreamStarted', {}, output('StreamStateChanged', 'STARTED'), output('StreamStateChanged', 'STOPPED')],
  ['obsStreamStopped', {}, output('StreamStateChanged', 'STOPPED'), output('RecordStateChanged', 'STOPPED')],
  [
    'obsRecordingStarted',
    {},
    output('RecordStateChanged', 'STARTED'),
    output('StreamStateChanged', 'STARTED'),
  ],
  [
    'obsRecordingStopped',
    {},
    output('RecordStateChanged', 'STOPPED'),
    output('RecordStateChanged', 'STARTED'),
  ],
  ['obsSceneChanged', {}, obs('CurrentProgramSceneChanged', { sceneName: 'Live' }), chat('')],
  ['obsReplaybufferSaved', {}, obs('ReplayBufferSaved', {}), chat('')],
  ['userPool', { entryKeyword: '!join' }, chat('!join'), chat('!join')],
  [
    'accumulator',
    { propertyName: 'bits', threshold: 5, autoReset: true },
    chat('', { donationAmount: 5 }),
    chat('', { donationAmount: 4 }),
  ],
])('%s %j tells two events apart', async (type, config, yes, no) => {
  expect(await spoken(flow({ t: [type, config], a: say('x') }, 't > a'), [yes, no])).toEqual([['x'], []]);
});

const counts = async (data, script) => (await spoken(data, script)).map(({ length }) => length);
const through = (id, node) => flow({ t: ['anyMessage'], [id]: node, a: say('x') }, `t > ${id} > a`);
const hi = chat('hi');

test('a NOT of an event is true for chat, and false for that event', async () => {
  const data = flow({ t: ['eventNewFollower'], l: ['NOT'], a: say('x') }, 't > l > a');
  expect(await counts(data, [hi, event('stream.follow')])).toEqual([1, 0]);
});

test('a test of the viewer applies to the event that it is combined with', async () => {
  const nodes = {
    t: ['eventRaid'],
    t2: ['customJs', { code: 'return message.vip' }],
    l: ['AND'],
    a: say('x'),
  };
  const script = [event('stream.raid', { vip: true }), event('stream.raid'), chat('', { vip: true })];
  expect(await counts(flow(nodes, 't > l > a, t2 > l'), script)).toEqual([1, 0, 0]);
});

test('an unwired NOT, a circle, and logic after an action are never true', async () => {
  const nodes = {
    t: ['anyMessage'],
    l1: ['NOT'],
    l2: ['OR'],
    l3: ['OR'],
    l4: ['OR'],
    l5: ['NOT'],
    a: say('ran'),
    a2: say('never'),
  };
  const wires = 't > a > l4 > a2, t > l4 > l5 > a2, l1 > a2, t > l2 > l3 > l2, l3 > a2';
  expect(await spoken(flow(nodes, wires), [hi])).toEqual([['ran']]);
});

test('an AND can have more inputs than a gate has ports', async () => {
  const letters = [...'abcdefghijklmnopqrst'];
  const nodes = Object.fromEntries(letters.map((text) => [`t${text}`, ['messageContains', { text }]]));
  const data = flow(
    { ...nodes, l: ['AND'], a: say('x') },
    `${letters.map((id) => `t${id} > l`).join(', ')}, l > a`,
  );
  const all = letters.join('');
  expect(await counts(data, [chat(all), chat(all.slice(1)), chat(all.slice(0, -1))])).toEqual([1, 0, 0]);
});

test('an interval fires by the clock, and paces the messages that it is combined with', async () => {
  const t = ['timeInterval', { interval: 10 }];
  expect(await counts(flow({ t, a: say('x') }, 't > a'), [hi, { wait: 35 }])).toEqual([3]);
  const paced = flow({ t, t2: ['anyMessage'], l: ['AND'], a: say('x') }, 't > l > a, t2 > l');
  expect(await counts(paced, [hi, hi, { wait: 11 }, hi])).toEqual([1, 0, 1]);
});

test('times of day fire once each, also when the editor stored them as one text', async () => {
  const data = flow({ t: ['timeOfDay', { times: '09:05, 21:30' }], a: say('x') }, 't > a');
  expect(await counts(data, [hi, { wait: 86_400 }])).toEqual([2]);
});

test.each([
  ['THROTTLE', { messagesPerSecond: 2 }, [1, 1, 0, 1]],
  ['SEMAPHORE', { maxConcurrent: 1, timeoutMs: 5000 }, [1, 0, 0, 1]],
  ['LATCH', {}, [1, 0, 0, 0]],
  ['LATCH', { autoResetMs: 5000 }, [1, 0, 0, 1]],
  ['GATE', { autoResetMs: 5000 }, [1, 1, 1, 0]],
  ['SEQUENCER', {}, [1, 1, 1, 1]],
  ['COUNTER', { mode: 'DECREMENT', initialCount: 4, targetCount: 2, resetOnTarget: false }, [0, 1, 1, 1]],
])('%s %j passes its share of three messages and a late one', async (type, config, expected) => {
  expect(await counts(through('s', [type, config]), [hi, hi, hi, { wait: 10 }, hi])).toEqual(expected);
});

test('a queue spaces messages out', async () => {
  const data = through('s', ['QUEUE', { processingDelayMs: 2000 }]);
  expect((await spoken(data, [hi, hi, hi, { wait: 3 }])).flat()).toHaveLength(2);
});

test('the hidden counter counts for each user', async () => {
  const data = flow({ t: ['counter', { threshold: 2, countType: 'perUser' }], a: say('x') }, 't > a');
  expect(await counts(data, [hi, chat('hi', { userid: '2' }), hi, hi])).toEqual([0, 0, 1, 0]);
});

test('actions open, reset, set and read the state nodes that they name', async () => {
  const on = (type, targetNodeId, more) => [type, { targetNodeId, ...more }];
  const data = flow(
    {
      ...{
        s1: ['GATE', { name: '__proto__', defaultState: 'BLOCK' }],
        s2: ['COUNTER', { name: '__proto__', targetCount: 9 }],
      },
      ...{
        t1: starts('go'),
        t2: starts('open'),
        t3: starts('reset'),
        a0: say('{counterValue}, {counterRemaining} left'),
      },
      ...{
        a1: on('incrementCounter', 's2', { delta: 2 }),
        a2: on('checkCounter', 's2'),
        a3: on('setGateState', 's1', { state: 'ALLOW' }),
      },
      ...{ a4: on('setCounter', 's2', { value: 5 }), a5: on('resetStateNode', 's1') },
    },
    't1 > s1 > a1 > a2 > a0, t2 > a3 > a4, t3 > a5',
  );
  const texts = await spoken(
    data,
    ['go', 'open', 'go', 'reset', 'go'].map((text) => chat(text)),
  );
  expect(texts).toEqual([[], [], ['7, 2 left'], [], []]);
});

test('a memory is read before the same message is remembered, and is emptied as it is set', async () => {
  const memory = { targetNodeId: 's' };
  const data = flow(
    {
      ...{
        t: ['anyMessage'],
        a: ['rememberUser', memory],
        t2: ['userMemoryContains', memory],
        l: ['NOT'],
        a2: say('new'),
      },
      s: ['USER_MEMORY', { resetAfterMs: 60_000, resetOnStreamStop: true }],
    },
    't > a, t2 > l > a2',
  );
  const script = [
    hi,
    hi,
    { wait: 61 },
    hi,
    output('StreamStateChanged', 'STOPPED'),
    hi,
    { kind: 'app.start', payload: {} },
    hi,
  ];
  expect(await counts(data, script)).toEqual([1, 0, 1, 0, 1, 0, 1]);
});
