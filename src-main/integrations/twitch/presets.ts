import { DONATION_EVENT, FOLLOW_EVENT, SUBSCRIPTION_EVENT } from '#shared/stream-events';

export const presets = [
  { title: 'Twitch Chat Message', description: 'Fires for each message in chat.', type: 'chat.message' },
  { title: 'Twitch Command', description: 'Fires for a !command in chat.', type: 'chat.command' },
  { title: 'Twitch Follow', description: 'Fires when a viewer follows the channel.', type: FOLLOW_EVENT },
  {
    title: 'Twitch Subscription',
    description: 'Fires for a sub, a resub or a gift.',
    type: SUBSCRIPTION_EVENT,
  },
  { title: 'Twitch Bits', description: 'Fires for a cheer or a Power-up.', type: DONATION_EVENT },
].map((preset) => ({ ...preset, values: { platform: 'twitch' } }));
