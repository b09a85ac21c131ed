const REASONS: [types: RegExp, reason: string][] = [
  [/^spotify/, 'Wiredeck has no Spotify connection.'],
  [/^midi/, 'Wiredeck has no MIDI connection.'],
  [/^tts(Toggle|Volume)$/, 'Speech has no main switch or volume: each Speak node has its own.'],
  [
    /^tts(Skip|Clear)$/,
    'Speech has no queue of its own. Put a Queue before Speak, and use Queue Control here.',
  ],
  [
    /^(feature|pin)Message$/,
    'Wiredeck has no chat dock to feature or pin a message in. Show Text comes close.',
  ],
  [/^reflectionFilter$/, 'Relay Chat leaves out reflections by itself, and no other node can tell them.'],
  [/^CHECK_BAD_WORDS$/, 'The list of bad words is not in an export. Use a Contains node with your own.'],
  [/^timeOfDay$/, 'It has no time of day.'],
];

/** Why a type of node becomes a placeholder. */
export const whyNoEqual = (type: string): string =>
  REASONS.find(([types]) => types.test(type))?.[1] ?? 'Wiredeck knows no equal of this node.';
