import { expect, onTestFinished } from 'vitest';
import { VirtualClock } from '#main/engine/clocks';
import { deckOf } from './decks';
import { testHost } from './host';
import { startChatServer } from './twitch-chat-server';

export const BOT = { WIREDECK_TWITCH_USERNAME: 'bot', WIREDECK_TWITCH_TOKEN: 'oauth:secret' };

/** Prints every message, and answers "!say TEXT" with the text. */
export const parrot = (send = { text: '{args}' }) =>
  deckOf(
    {
      any: ['chat.message'],
      print: ['core.print', { text: '{message}' }],
      say: ['chat.command', { command: 'say' }],
      send: ['chat.send', send],
    },
    ['any.out > print.in', 'say.out > send.in'],
  );

export async function chatServer(behaviour) {
  const chat = await startChatServer(behaviour);
  onTestFinished(() => chat.close());
  return chat;
}

/** A real host on a virtual clock, whose Twitch connection points at a local server. */
export async function twitchHost({ chat, env, until = 'connected', ...options } = {}) {
  chat ??= await chatServer();
  const clock = options.clock ?? new VirtualClock();
  const host = await testHost({
    deck: parrot(),
    ...options,
    clock,
    env: { WIREDECK_TWITCH_CHANNELS: 'streamer', WIREDECK_TWITCH_CHAT_URL: chat.url, ...env },
  });
  const status = () => host.supervisor.get('twitch').status;
  const reaches = (state) => expect.poll(() => status().state).toBe(state);

  /** Lets both ends finish what is under way: a message, its run, the answer, and Twitch's answer to that. */
  async function settle() {
    for (let round = 0; round < 3; round++) {
      await chat.settle();
      await clock.advance(0);
    }
  }

  /** Lets time pass on a link that stays alive. */
  async function pass(milliseconds, step = 1000) {
    for (let left = milliseconds; left > 0; left -= step) {
      await settle();
      await clock.advance(Math.min(left, step));
    }
    await settle();
  }

  /** Waits for the link to be lost, and lets the back-off pass. */
  async function retry(milliseconds = 500) {
    await reaches('retrying');
    await clock.advance(milliseconds);
  }

  await reaches(until);
  return { ...host, chat, clock, status, reaches, settle, pass, retry };
}
