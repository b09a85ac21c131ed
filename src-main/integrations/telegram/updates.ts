import { z } from 'zod';
import type { DeckEvent } from '#shared/event';
import type { JsonObject } from '#shared/json';
import { MESSAGE_EVENT, PRESS_EVENT } from './events';

const partySchema = z.object({
  id: z.number(),
  type: z.string().default(''),
  title: z.string().optional(),
  username: z.string().default(''),
  first_name: z.string().default(''),
  last_name: z.string().default(''),
});

const messageSchema = z.object({
  message_id: z.number(),
  message_thread_id: z.number().default(0),
  is_topic_message: z.boolean().optional(),
  chat: partySchema,
  from: partySchema.optional(),
  text: z.string().optional(),
  caption: z.string().optional(),
});

const pressSchema = z.object({ id: z.string(), from: partySchema, message: messageSchema, data: z.string() });

/** A part of a form that is not known is left out, so that it cannot hold up the updates behind it. */
export const updatesSchema = z.array(
  z.object({
    update_id: z.number(),
    message: messageSchema.optional().catch(undefined),
    channel_post: messageSchema.optional().catch(undefined),
    callback_query: pressSchema.optional().catch(undefined),
  }),
);

export type Update = z.infer<typeof updatesSchema>[number];
type Party = z.infer<typeof partySchema>;

export const nameOf = (party: Party): string =>
  party.title ?? `${party.first_name} ${party.last_name}`.trim();

function placeOf(message: z.infer<typeof messageSchema>, from = message.from ?? message.chat): JsonObject {
  return {
    chatId: message.chat.id,
    chatName: nameOf(message.chat),
    chatType: message.chat.type,
    // A reply has a thread too, but only a topic can be sent to.
    threadId: message.is_topic_message ? message.message_thread_id : 0,
    messageId: message.message_id,
    userid: from.id,
    username: from.username,
    name: nameOf(from),
  };
}

export function toEvent(update: Update, bot: string): DeckEvent | undefined {
  const press = update.callback_query;
  if (press)
    return { kind: PRESS_EVENT, payload: { ...placeOf(press.message, press.from), button: press.data } };
  const message = update.message ?? update.channel_post;
  const text = message?.text ?? message?.caption;
  if (!message || text === undefined) return undefined;
  // In a group, "/status@SomeBot" is meant for that bot alone.
  const addressee = /^\/\w+@(\w+)/.exec(text)?.[1];
  if (addressee && addressee.toLowerCase() !== bot.toLowerCase()) return undefined;
  return { kind: MESSAGE_EVENT, payload: { ...placeOf(message), text } };
}
