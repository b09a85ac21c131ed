import { serviceServer } from './service-server';
import { json } from './web-server';

export const TOKEN = '7001:k3y-To_TheBot0123456789';
export const USER = { id: 5_000_000_001, first_name: 'Operator', username: 'operator' };
export const GROUP = { id: -1001234567890, type: 'supergroup', title: 'Admins' };
/** A group that has since become GROUP. */
export const OLD_GROUP_ID = -4242;
const PRIVATE = { ...USER, type: 'private' };

/** The Bot API of one bot, @deck_bot. `sent` holds its messages, and `answered` the ids of the presses that it answered. */
export async function telegramServer(clock) {
  const bot = { valid: true, conflict: '', floodSeconds: 0, nextId: 500 };
  const sent = [];
  const answered = [];
  const held = new Set();
  let pending = [];
  let last;

  const methods = {
    getMe: (_, { give }) => give({ id: 7001, is_bot: true, first_name: 'Deck', username: 'deck_bot' }),
    answerCallbackQuery: ({ callback_query_id: id }, { give }) => give(answered.push(id) > 0),
    getUpdates({ offset = 0, timeout = 0 }, { give, refuse, response }) {
      if (bot.conflict) return refuse(409, `Conflict: ${bot.conflict}`);
      for (const other of held)
        other.end(() => other.refuse(409, 'Conflict: terminated by other getUpdates request'));
      const wanted = () => pending.filter(({ update_id: id, again }) => again || id >= offset);
      pending = offset < 0 ? pending.slice(offset) : wanted();
      const answer = () => {
        give(wanted().map((update) => ({ ...update, again: undefined })));
        pending = pending.filter(({ again }) => !again);
      };
      if (pending.length > 0 || timeout === 0) return answer();
      const poll = { refuse, response, end: (how = answer) => held.delete(poll) && how() };
      held.add(poll);
      const cancel = clock.after(timeout * 1000, () => poll.end());
      response.on('close', () => (held.delete(poll), cancel()));
    },
    sendMessage(message, { give, refuse }) {
      const { floodSeconds } = bot;
      bot.floodSeconds = 0;
      if (floodSeconds) return refuse(429, 'Too Many Requests', { retry_after: floodSeconds });
      const id = Number(message.chat_id);
      if (id === OLD_GROUP_ID) return refuse(400, 'Bad Request: upgraded', { migrate_to_chat_id: GROUP.id });
      const chat = [PRIVATE, GROUP].find((known) => known.id === id);
      if (!chat) return refuse(400, 'Bad Request: chat not found');
      if (message.text.length > 4096) return refuse(400, 'Bad Request: message is too long');
      sent.push({ ...message, chat, message_id: sent.length + 1 });
      give({ message_id: sent.length, chat, text: message.text });
    },
  };

  const server = await serviceServer(clock, ({ url, body }, response) => {
    const give = (result) => json(response, 200, { ok: true, result });
    const refuse = (status, description, parameters) =>
      json(response, status, { ok: false, error_code: status, description, parameters });
    const [, token, method] = /^\/bot(.*)\/(\w+)$/.exec(url);
    if (!bot.valid || token !== TOKEN) return refuse(401, 'Unauthorized');
    methods[method](JSON.parse(body), { give, refuse, response });
  });

  const append = (update) => {
    pending.push(update);
    for (const poll of held) poll.end();
  };
  const push = (update) => append((last = { update_id: bot.nextId++, ...update }));
  return {
    ...{ ...server, bot, sent, answered, push },
    env: { WIREDECK_TELEGRAM_TOKEN: TOKEN, WIREDECK_TELEGRAM_API_URL: server.origin },
    listening: () => held.size,
    say: (text, more) =>
      push({ message: { message_id: bot.nextId, date: 0, chat: PRIVATE, from: USER, text, ...more } }),
    /** Presses the button with this text under one of `sent`. */
    press({ message_id, chat, reply_markup: markup }, label, from = USER) {
      const data = markup.inline_keyboard.flat().find(({ text }) => text === label).callback_data;
      push({ callback_query: { id: `press-${bot.nextId}`, from, message: { message_id, chat }, data } });
    },
    repeat: () => append({ ...last, again: true }),
    drop() {
      for (const poll of held) poll.end(() => poll.response.destroy());
    },
  };
}
