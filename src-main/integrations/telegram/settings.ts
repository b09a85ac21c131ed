import { boolean, text, type Values } from '#shared/declare/fields';

export const settings = {
  token: text({
    label: 'Bot token',
    required: true,
    secret: true,
    help: 'In Telegram, send /newbot to @BotFather, and paste the token that it gives.',
  }),
  receive: boolean({
    label: 'Receive messages',
    default: true,
    help: "Triggers need this. Switch it off if another program reads this bot's messages.",
  }),
  apiUrl: text({ label: 'API address', default: 'https://api.telegram.org', advanced: true }),
};

export type TelegramSettings = Values<typeof settings>;
