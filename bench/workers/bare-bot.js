import { OBSWebSocket } from 'obs-websocket-js/json';
import tmi from 'tmi.js';

const obs = new OBSWebSocket();
await obs.connect(process.env.WIREDECK_OBS_URL);
const { hostname, port } = new URL(process.env.WIREDECK_TWITCH_CHAT_URL);
const chat = new tmi.Client({
  connection: { server: hostname, port: Number(port), secure: false },
  options: { skipUpdatingEmotesets: true },
  channels: [process.env.WIREDECK_TWITCH_CHANNELS],
});
chat.on('message', (_channel, _tags, message) => {
  if (message.startsWith('!scene ')) void obs.call('SetCurrentProgramScene', { sceneName: message.slice(7) });
});
await chat.connect();
console.log('ready');
