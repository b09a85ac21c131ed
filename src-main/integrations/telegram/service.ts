import { defineService } from '#shared/declare/service';
import { settings } from './settings';

export const telegram = defineService({
  id: 'telegram',
  title: 'Telegram',
  description:
    'Sends messages as your bot, and hears the messages, commands and button presses that it gets.',
  category: 'Messages',
  icon: 'Send',
  settings,
  async load(context) {
    const { TelegramDriver } = await import('./driver');
    return new TelegramDriver(context);
  },
});
