import { text, type Values } from '#shared/declare/fields';
import { defineAction, defineTrigger, type ActionContext } from '#shared/declare/node';
import { causedBy } from '#shared/event';
import { withFields, type JsonObject } from '#shared/json';
import { toText } from '#shared/values/types';
import { loginOf, onTwitch, user } from './targets';

const PROFILE_EVENT = 'twitch.profile';

const outputs = {
  name: text({ label: 'Name', help: 'The display name.' }),
  picture: text({ label: 'Picture link' }),
  description: text({ label: 'Description', help: "The text under About on the user's channel." }),
};

const outputsOf = (profile: JsonObject): Values<typeof outputs> => ({
  name: toText(profile.chatname),
  picture: toText(profile.chatimg),
  description: toText(profile.description),
});

const sampleProfile = (chatname = 'Viewer'): JsonObject => ({
  chatname,
  login: chatname.toLowerCase(),
  userid: '12345678',
  chatimg: 'https://example.com/picture.png',
  description: 'Streams now and then.',
  createdAt: '2020-01-31T12:00:00Z',
});

async function publish(context: ActionContext, profile: JsonObject): Promise<Values<typeof outputs>> {
  context.setPayload(withFields(context.payload, { profile }));
  await context.calls.send({ kind: PROFILE_EVENT, payload: profile, ...causedBy(context.event) });
  return outputsOf(profile);
}

export const loadProfile = defineAction({
  ...onTwitch,
  type: 'twitch.loadProfile',
  title: 'Load Twitch Profile',
  description: 'Looks up a user, adds the field "profile", and fires every Twitch Profile Loaded.',
  icon: 'UserSearch',
  keywords: ['user', 'avatar', 'picture', 'lookup'],
  inputs: { user },
  outputs,
  adds: () => ({ profile: sampleProfile() }),
  async run(inputs, context) {
    const found = await context.client.user(loginOf(inputs.user, context), context.signal);
    return publish(context, {
      chatname: found.display_name,
      login: found.login,
      userid: found.id,
      chatimg: found.profile_image_url,
      description: found.description,
      createdAt: found.created_at,
    });
  },
  pretend: (inputs, context) => publish(context, sampleProfile(inputs.user.trim().replace(/^@/, ''))),
});

export const profileLoaded = defineTrigger({
  ...onTwitch,
  type: 'twitch.profileLoaded',
  title: 'Twitch Profile Loaded',
  description: 'Fires when Load Twitch Profile has found a user, in any deck.',
  icon: 'UserCheck',
  event: PROFILE_EVENT,
  exact: true,
  outputs,
  sample: sampleProfile(),
  example: () => ({ payload: sampleProfile() }),
  listen: () => ({ match: ({ payload }) => ({ outputs: outputsOf(payload) }) }),
});
