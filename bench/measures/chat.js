import assert from 'node:assert/strict';
import { setTimeout as rest } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { executablePath } from '../../test/support/chromium.js';
import { startFakeObs } from '../../test/support/obs-server.js';
import { startChatServer } from '../../test/support/twitch-chat-server.js';
import { inTurns, median, percentile, startProgram, startWiredeck } from '../support/processes.js';

const PER_SECOND = 1_000;
const COMMAND_EVERY = 10;

const deck = {
  ...{ format: 'wiredeck', version: 1, name: 'Bench' },
  nodes: [
    { id: 'on', type: 'chat.command', at: [0, 0], values: { command: 'scene' } },
    { id: 'scene', type: 'obs.setScene', at: [300, 0], values: { scene: '{{args}}' } },
  ],
  wires: [['on.out', 'scene.in']],
};

async function wiredeckWithEditor(env) {
  const host = await startWiredeck(deck, { env });
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
  await page.goto(host.url);
  await page.getByRole('application', { name: 'Deck canvas' }).waitFor();
  return { stop: () => browser.close().then(host.stop) };
}

const bareScript = (env) =>
  startProgram([fileURLToPath(new URL('../workers/bare-bot.js', import.meta.url))], /ready/, env);

/** From the moment that a command leaves the chat server until its request reaches the OBS stand-in. */
const latencyOf = (start) => async () => {
  const sentAt = new Map();
  let times = [];
  const chat = await startChatServer();
  const obs = await startFakeObs({
    SetCurrentProgramScene({ data, answer }) {
      times.push(performance.now() - sentAt.get(data.sceneName));
      assert(sentAt.delete(data.sceneName));
      answer();
    },
  });
  const bot = await start({
    WIREDECK_OBS_URL: obs.url,
    WIREDECK_TWITCH_CHAT_URL: chat.url,
    WIREDECK_TWITCH_CHANNELS: 'streamer',
  });
  while (chat.joined().length === 0 || obs.peers.length === 0) await rest(50);
  await rest(1_000);
  let n = 0;
  for (const seconds of [3, 10]) {
    times = [];
    const [began, first] = [performance.now(), n];
    while (n - first < seconds * PER_SECOND) {
      await rest(1);
      while (n - first < ((performance.now() - began) * PER_SECOND) / 1000) {
        const isCommand = ++n % COMMAND_EVERY === 0;
        if (isCommand) sentAt.set(`Scene ${n}`, performance.now());
        chat.say(`viewer${n % 500}`, isCommand ? `!scene Scene ${n}` : `just chatting, number ${n}`);
      }
    }
    await rest(500);
  }
  await bot.stop();
  await Promise.all([chat.close(), obs.close()]);
  assert.equal(sentAt.size, 0);
  return percentile(times, 0.99);
};

export default async function measure() {
  const [ours, theirs] = (await inTurns(3, [latencyOf(wiredeckWithEditor), latencyOf(bareScript)])).map(
    median,
  );
  const title = 'Chat command to OBS request, p99, at 1,000 messages a second with the editor open';
  return [{ title, unit: 'ms', ours, against: 'a bare script', theirs, atMostMore: 5 }];
}
