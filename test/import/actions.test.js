import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chat, effectsOf, event, flow, imported, say, spoken, starts } from './flows.js';

const t = ['anyMessage'];
const prefix = (text) => ['addPrefix', { prefix: text }];
const echo = say('{message}');

test.each([
  ['modifyMessage', { newMessage: '{username} {{vars.x}}' }, '{username} {{vars.x}}'],
  ['addPrefix', { prefix: '{source} {message} {' }, 'twitch {message} {!so Bo: hi'],
  ['addSuffix', { suffix: '} {chatname}' }, '!so Bo: hi} Ann'],
  ['findReplace', { find: 'bo', replace: '{x}' }, '!so {x}: hi'],
  ['removeText', { removeType: 'removeFirst', count: 2 }, 'o Bo: hi'],
  ['removeText', { removeType: 'removeUntil', untilText: ': ' }, 'hi'],
  ['removeText', { removeType: 'removePrefix', prefix: '!so ' }, 'Bo: hi'],
  ['setProperty', { property: 'chatmessage', value: '{type} {userid}' }, 'twitch {userid}'],
  ['customJs', { code: 'return { modified: true, message: { ...message, chatmessage: "js" } };' }, 'js'],
])('%s %j edits the message', async (type, config, expected) => {
  const data = flow({ t, a: [type, config], a2: echo }, 't > a > a2');
  expect(await spoken(data, [chat('!so Bo: hi')])).toEqual([[expected]]);
});

test('a property whose name has a dot is one field', async () => {
  const data = flow(
    {
      t,
      a: ['setProperty', { property: 'a.b', value: 'x' }],
      a2: ['webhook', { url: 'https://example.org', includeMessage: true }],
    },
    't > a > a2',
  );
  const [{ values }] = await effectsOf(data, [chat('hi')]);
  expect(JSON.parse(values.body)).toMatchObject({ 'a.b': 'x', chatmessage: 'hi' });
});

test('only a name in single braces is filled in, whatever stands around it', async () => {
  const piece = fc.constantFrom('{', '}', '{{', '}}', '"', '\\', '\\p', ' ', 'vars.x', '1+1', '{Username}');
  for (const pieces of fc.sample(fc.array(piece, { minLength: 1, maxLength: 7 }), { seed: 1, numRuns: 60 })) {
    const text = pieces.join('');
    expect(await spoken(flow({ t, a: say(text) }, 't > a'), [chat('hi')])).toEqual([
      [text.replaceAll('{Username}', 'Ann')],
    ]);
  }
});

test.each([
  [
    'sendMessage',
    { template: 'Hi {username}', destination: 'kick' },
    'chat.send',
    { text: 'Hi Ann', platform: 'kick' },
  ],
  ['relay', {}, 'chat.relay', { to: 'others', text: '[Twitch] Ann: hi' }],
  [
    'webhook',
    { url: 'https://example.org/a', body: '{"a":{"b":"{username}"}}' },
    'http.request',
    { method: 'POST', body: '{"a":{"b":"{username}"}}' },
  ],
  ['ttsSpeak', { useMessageText: true, text: 'no' }, 'overlay.speak', { text: 'hi' }],
  ['showAvatar', { x: 80, y: 0, duration: 2000 }, 'overlay.showAvatar', { position: 'topRight', seconds: 2 }],
  ['clearLayer', {}, 'overlay.clear', {}],
  ['triggerOBSScene', { sceneName: '{Live}' }, 'obs.setScene', { scene: '{Live}' }],
  [
    'obsToggleSource',
    { sourceName: 'Cam', visible: 'false' },
    'obs.setSourceVisible',
    { source: 'Cam', action: 'hide' },
  ],
  [
    'obsSetSourceFilter',
    { sourceName: 'Cam', filterName: 'Blur', enabled: true },
    'obs.setFilter',
    { filter: 'Blur', action: 'enable' },
  ],
  ['obsMuteSource', { sourceName: 'Mic' }, 'obs.setMute', { action: 'toggle' }],
  ['obsStopRecording', {}, 'obs.controlRecording', { action: 'stop' }],
  ['obsStartStreaming', {}, 'obs.controlStream', { action: 'start' }],
  ['obsReplayBuffer', {}, 'obs.controlReplayBuffer', { action: 'save' }],
  ['spotifySkip', {}, 'core.print', { text: 'Skipped: Spotify Skip' }],
])('%s %j acts, and the chain goes on', async (type, config, ours, values) => {
  const effects = await effectsOf(flow({ t, a: [type, config], a2: say('next') }, 't > a > a2'), [
    chat('hi'),
  ]);
  expect(effects).toMatchObject([{ type: ours, values }, { values: { text: 'next' } }]);
});

test('a webhook that is waited for adds its status', async () => {
  const data = flow(
    { t, a: ['webhook', { url: 'https://example.org', syncMode: true }], a2: say('{webhookStatus}') },
    't > a > a2',
  );
  expect(await spoken(data, [chat('hi')])).toEqual([['200']]);
});

test('an edit is seen by later siblings, and not by earlier ones', async () => {
  const data = flow(
    { t, a1: say('1 {message}'), a2: prefix('>'), a3: say('3 {message}') },
    't > a1, t > a2, t > a3',
  );
  expect(await spoken(data, [chat('hi')])).toEqual([['1 hi', '3 >hi']]);
});

test('an edit under one trigger is seen under another, only when it ran', async () => {
  const data = flow(
    { t: starts('a'), t2: ['messageEndsWith', { text: 'z' }], a: prefix('>'), a2: echo },
    't > a, t2 > a2',
  );
  expect(await spoken(data, [chat('az'), chat('z'), chat('a')])).toEqual([['>az'], ['z'], []]);
});

test('what follows Continue Async keeps its edits to itself', async () => {
  const data = flow({ t, a: ['continueAsync'], a2: prefix('>'), a3: echo }, 't > a > a2, t > a3');
  expect(await spoken(data, [chat('hi')])).toEqual([['hi']]);
});

test('a delay runs after its siblings, and holds up a later chain', async () => {
  const nodes = {
    t,
    a: say('1'),
    a2: ['delay', { delayMs: 2000 }],
    a3: say('3'),
    a4: say('2'),
    a5: say('4'),
  };
  const data = flow(nodes, 't > a > a2 > a3, a > a4, t > a5');
  expect(await spoken(data, [chat('hi'), { wait: 1 }])).toEqual([['1', '2']]);
  expect(await spoken(data, [chat('hi'), { wait: 2 }])).toEqual([['1', '2', '3', '4']]);
});

test('actions in a circle run once each', async () => {
  expect(await spoken(flow({ t, a2: say('2'), a: say('1') }, 't > a > a2 > a'), [chat('hi')])).toEqual([
    ['1', '2'],
  ]);
});

test('a block runs its children, and skips what comes later', async () => {
  const data = flow(
    { t: starts('spam'), t2: t, a: ['blockMessage'], a2: say('blocked'), a3: echo },
    't > a > a2, t2 > a3',
  );
  expect(await spoken(data, [chat('spam'), chat('hi')])).toEqual([['blocked'], ['hi']]);
});

test('a failed spend ends its chain', async () => {
  const nodes = {
    t: starts('earn'),
    t2: starts('buy'),
    a: ['addPoints', { amount: 10 }],
    a2: ['spendPoints', { amount: 7 }],
    a3: say('{pointsTotal} left'),
  };
  const script = ['earn', 'buy', 'buy'].map((text) => chat(text));
  expect(await spoken(flow(nodes, 't > a, t2 > a2 > a3'), script)).toEqual([[], ['3 left'], []]);
});

test('flows run by their order, hand on their edits, and stop those after them', async () => {
  const flows = [
    flow({ t: starts('>!'), l: ['NOT'], a: echo, t2: ['eventRaid'], a2: say('raid') }, 't > l > a, t2 > a2', {
      order: 4,
    }),
    flow({ t: starts('spam'), a: ['blockMessage'] }, 't > a', { order: 1 }),
    flow({ t: starts('mine'), a: ['returnMessage'], a2: say('kept') }, 't > a > a2', { order: 2 }),
    flow({ t, a: prefix('>') }, 't > a', { order: 3 }),
    flow({ t, a: ['blockMessage'], a2: say('inactive') }, 't > a > a2', { order: 0, active: false }),
  ];
  const script = [...['spam', 'mine', '!x', 'hi'].map((text) => chat(text)), event('stream.raid')];
  expect(await spoken({ flows }, script)).toEqual([[], ['kept'], [], ['>hi'], ['raid']]);
});

test('a placeholder keeps its settings and wires, and is reported', () => {
  const { deck, findings } = imported(
    flow({ t: ['midiCC', { controller: 7 }], a: ['spotifyVolume', { volume: 30 }] }, 't > a'),
  );
  const [trigger, action] = findings.map(({ node }) => deck.nodes.find(({ id }) => id === node));
  expect(findings.map(({ kind }) => kind)).toEqual(['placeholder', 'placeholder']);
  expect(trigger.remark).toContain('{"controller":7}');
  expect(action).toMatchObject({
    name: 'To do: Spotify Volume',
    remark: expect.stringContaining('{"volume":30}'),
  });
  expect(deck.wires).toContainEqual([`${trigger.id}.true`, `${action.id}.in`]);
});

test('a setting with no equal, a loose wire and a node that cannot run are reported', () => {
  const { findings } = imported(flow({ t, a: ['obsChangeScene', { transition: 'Fade' }] }, 't > a > a9'));
  expect(findings.map(({ message }) => message)).toEqual([
    expect.stringContaining('"a9" has no node'),
    'These settings have no equal: transition.',
    expect.stringMatching(/Scene.*disabled/),
  ]);
});

test('a webhook address and a password are flagged, and not repeated', () => {
  const nodes = {
    t,
    a: ['webhook', { url: 'https://example.org/hunter2' }],
    a2: ['customJs', { code: 'const password = "hunter2";' }],
  };
  const { findings } = imported(flow(nodes, 't > a > a2'));
  expect(findings.filter(({ kind }) => kind === 'secret')).toHaveLength(2);
  expect(JSON.stringify(findings)).not.toContain('hunter2');
});

test('a chain goes on past a node that had to be disabled', async () => {
  const data = flow(
    { t, a: ['obsChangeScene'], a2: ['customJs', { code: '(' }], a3: echo },
    't > a > a2 > a3',
  );
  expect(await spoken(data, [chat('hi')])).toEqual([['hi']]);
});
