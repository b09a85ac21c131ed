import type { JsonObject } from '#shared/json';

export const MESSAGE_EVENT = 'telegram.message';
export const PRESS_EVENT = 'telegram.press';

const PLACE = {
  chatId: 123456789,
  chatName: 'Operator',
  chatType: 'private',
  threadId: 0,
  messageId: 42,
  userid: 123456789,
  username: 'operator',
  name: 'Operator',
};

export const SAMPLE_MESSAGE: JsonObject = { ...PLACE, text: 'Hello!' };
export const SAMPLE_PRESS: JsonObject = { ...PLACE, button: 'Yes' };
