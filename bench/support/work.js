// The same work for both: a "contains" filter, set a field, fill a template, set a variable, and all that once more.

const ROUNDS = [
  {
    looksIn: 'text',
    for: 'hello',
    field: 'mood',
    value: 'glad',
    fills: 'line',
    parts: ['user', 'mood', 'n'],
    variable: 'first',
  },
  {
    looksIn: 'line',
    for: 'glad',
    field: 'tone',
    value: 'warm',
    fills: 'reply',
    parts: ['line', 'tone', 'text'],
    variable: 'second',
  },
];

export const payloadOf = (n, text = 'hello there') => ({ user: `viewer${n % 1000}`, text, n });

/** What the variable `second` holds after that event. */
export const replyTo = ({ user, text, n }) => `${user} - glad - ${n} - warm - ${text}`;

/** `others` are further triggers, each with a Print. */
export function deckOf({ trigger = ['api.message', { action: 'Work' }], answers = false, others = [] } = {}) {
  const chain = [
    trigger,
    ...ROUNDS.flatMap((round) => [
      ['logic.filter', { field: round.looksIn, operator: 'contains', value: round.for }],
      ['data.setField', { field: round.field, value: round.value }],
      ['data.setField', { field: round.fills, value: round.parts.map((part) => `{{${part}}}`).join(' - ') }],
      ['variable.set', { name: round.variable, value: `{{${round.fills}}}` }],
    ]),
    ...(answers ? [['api.respond', { body: '{{reply}}' }]] : []),
  ];
  const node = (id, [type, values]) => ({ id, type, values });
  return {
    ...{ format: 'wiredeck', version: 1, name: 'Bench' },
    nodes: [
      ...chain.map((each, index) => node(`n${index}`, each)),
      ...others.flatMap((each, index) => [
        node(`t${index}`, each),
        node(`p${index}`, ['core.print', { text: 'wrong' }]),
      ]),
    ],
    wires: [
      ...chain
        .slice(0, -1)
        .map(([type], index) => [
          `n${index}.${type === 'logic.filter' ? 'true' : 'out'}`,
          `n${index + 1}.in`,
        ]),
      ...others.map((_each, index) => [`t${index}.out`, `p${index}.in`]),
    ],
  };
}

/** `at` is where in a message the event's fields are. The first node is `n0`. */
export function flowOf({ answers = false } = {}) {
  const at = answers ? 'payload.payload' : 'payload';
  const set = (p, pt, to, tot) => ({ type: 'change', rules: [{ t: 'set', p, pt, to, tot }] });
  const work = ROUNDS.flatMap((round, index) => {
    // The last template is the response, which saves Node-RED a node.
    const fills = answers && index === ROUNDS.length - 1 ? 'payload' : `${at}.${round.fills}`;
    const template = round.parts.map((part) => `{{{${at}.${part}}}}`).join(' - ');
    return [
      {
        type: 'switch',
        property: `${at}.${round.looksIn}`,
        propertyType: 'msg',
        rules: [{ t: 'cont', v: round.for, vt: 'str' }],
        outputs: 1,
      },
      set(`${at}.${round.field}`, 'msg', round.value, 'str'),
      { type: 'template', field: fills, fieldType: 'msg', syntax: 'mustache', output: 'str', template },
      set(round.variable, 'flow', fills, 'msg'),
    ];
  });
  const chain = answers
    ? [{ type: 'http in', url: '/work', method: 'post' }, ...work, { type: 'http response' }]
    : work;
  return [
    { id: 'tab', type: 'tab', label: 'Bench' },
    ...chain.map((node, index) => ({
      ...{ ...node, id: `n${index}`, z: 'tab', x: 0, y: 0 },
      wires: [index < chain.length - 1 ? [`n${index + 1}`] : []],
    })),
  ];
}
