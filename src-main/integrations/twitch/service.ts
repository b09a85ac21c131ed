import { defineService } from '#shared/declare/service';
import { TwitchDriver } from './driver';
import { presets } from './presets';
import { settings } from './settings';

export const twitch = defineService({
  id: 'twitch',
  chat: true,
  title: 'Twitch',
  description: 'Reads the chat, subs, cheers and raids of any channel. Signing in adds the rest.',
  category: 'Streaming',
  icon: 'MessagesSquare',
  settings,
  presets,
  signIn: {
    purpose:
      "Sign in to send, to moderate and to hear follows. Redeems, hype trains and ads take the channel's own account.",
    fields: ['clientId'],
    steps: [
      {
        text: 'Register an application in the Twitch developer console. Twitch asks for two-factor authentication first.',
        url: 'https://dev.twitch.tv/console/apps/create',
      },
      {
        text: 'Give it any name, the redirect URL http://localhost, the category Chat Bot and the client type Public.',
      },
      { text: 'Choose Manage beside the new application, and copy its Client ID here.' },
    ],
  },
  async load(context) {
    const { default: tmi } = await import('tmi.js');
    return new TwitchDriver(context, (options) => new tmi.Client(options));
  },
});
