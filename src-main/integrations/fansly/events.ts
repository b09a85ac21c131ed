import { z } from 'zod';
import { chatEvent, firstVisible, type ChatMessage } from '#shared/chat';
import type { DeckEvent } from '#shared/event';
import { jsonObjectSchema, type JsonObject } from '#shared/json';
import { donationEvent, subscriptionEvent } from '#shared/stream-events';
import { toNumber, toText } from '#shared/values/types';
import { nested } from './frames';

const CHAT_SERVICE = 46;
const MESSAGE = 10;
const SUBSCRIPTION = 53;
const TIP_ATTACHMENT = 7;
const UNITS_PER_DOLLAR = 1000;
const DAYS_PER_MONTH = 30;

const words = z.string().catch('');
const senderSchema = z.object({
  id: z.string(),
  chatRoomId: z.string(),
  username: z.string(),
  displayname: words,
  usernameColor: words,
});
const messageSchema = z.object({
  senderId: z.string(),
  content: words,
  attachments: z.array(jsonObjectSchema).catch([]),
});
const alertSchema = z.object({
  subscriberId: z.string(),
  subscriptionTierName: words,
  subscriptionStreak: z.number().catch(1),
  subscriptionTotalDays: z.number().catch(0),
});

function senderOf(meta: JsonObject): Omit<ChatMessage, 'userid' | 'chatmessage'> {
  const { id, chatRoomId, username, displayname, usernameColor } = senderSchema.parse(meta);
  return {
    platform: 'fansly',
    channel: chatRoomId,
    messageId: id,
    chatname: displayname.trim() || username,
    login: username.toLowerCase(),
    nameColor: usernameColor,
    meta,
  };
}

function messageEvents(raw: JsonObject): DeckEvent[] {
  // A private message is not chat. Its tip counts, but without the words.
  const meta = raw.private ? { ...raw, content: '' } : raw;
  const { senderId, content, attachments } = messageSchema.parse(meta);
  const { senderIsCreator, senderSubscription } = nested(meta.metadata);
  const message: ChatMessage = {
    ...senderOf(meta),
    userid: senderId,
    chatmessage: content,
    broadcaster: senderIsCreator === true,
    mod: senderIsCreator === true,
    subscriber: Boolean(senderSubscription),
    membership: toText(nested(senderSubscription).tierName),
  };
  const units = attachments
    .filter(({ contentType }) => contentType === TIP_ATTACHMENT)
    .reduce((sum, { metadata }) => sum + (toNumber(nested(metadata).amount) ?? 0), 0);
  if (units <= 0) return firstVisible(content) ? [chatEvent(message)] : [];

  const amount = units / UNITS_PER_DOLLAR;
  const tip = donationEvent(message, { form: 'tip', amount, currency: 'USD' });
  const paid = { event: 'donation', hasDonation: toText(tip.payload.hasDonation), donationAmount: amount };
  return firstVisible(content) ? [chatEvent({ ...message, ...paid }), tip] : [tip];
}

function alertEvent(meta: JsonObject): DeckEvent {
  const alert = alertSchema.parse(meta);
  return subscriptionEvent(
    {
      ...senderOf(meta),
      userid: alert.subscriberId,
      subscriber: true,
      membership: alert.subscriptionTierName,
    },
    {
      form: alert.subscriptionStreak > 1 ? 'renewal' : 'new',
      total: Math.round(alert.subscriptionTotalDays / DAYS_PER_MONTH),
    },
  );
}

/** What an event frame means to a deck. Throws when a needed field is missing. */
export function toEvents(frame: JsonObject): DeckEvent[] {
  if (frame.serviceId !== CHAT_SERVICE) return [];
  const { type, chatRoomMessage, subAlert } = nested(frame.event);
  if (type === MESSAGE) return messageEvents(nested(chatRoomMessage));
  return type === SUBSCRIPTION ? [alertEvent(nested(subAlert))] : [];
}
