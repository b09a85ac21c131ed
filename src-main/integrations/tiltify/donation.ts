import { z } from 'zod';
import type { DeckEvent } from '#shared/event';
import type { JsonObject } from '#shared/json';
import { donationEvent } from '#shared/stream-events';

const words = z.string().trim().catch('');
const donationSchema = z.object({
  amount: z.object({ value: z.coerce.number(), currency: z.string() }).nullable().catch(null),
  donor_name: words,
  donor_comment: words,
  id: words,
});

/** A donation whose amount is withheld still counts, as 0. */
export function toDonationEvent(meta: JsonObject, channel: string): DeckEvent {
  const { id, amount, donor_name: name, donor_comment: chatmessage } = donationSchema.parse(meta);
  return donationEvent(
    { platform: 'tiltify', channel, messageId: id, chatname: name || 'Anonymous', chatmessage, meta },
    amount
      ? { form: 'charity', amount: amount.value, currency: amount.currency }
      : { form: 'charity', amount: 0, currency: '', display: '' },
  );
}
