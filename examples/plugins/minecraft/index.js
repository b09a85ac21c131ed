import {
  defineAction,
  definePlugin,
  definePortType,
  defineService,
  defineTrigger,
  number,
  text,
} from 'wiredeck/plugin';

// A port type: only a Player can be wired to a Player input.
const player = definePortType({ id: 'minecraft.player', label: 'Player', color: '#3fa34d', base: text });

// A connection: Wiredeck draws its dialog, encrypts the password, and connects again when the link is lost.
const minecraft = defineService({
  id: 'minecraft',
  title: 'Minecraft',
  description: 'Runs commands on a Java Edition server, through its remote console (RCON).',
  icon: 'Pickaxe',
  settings: {
    host: text({ label: 'Host', default: '127.0.0.1', required: true }),
    port: number({ label: 'Port', default: 25575, min: 1, max: 65535 }),
    password: text({
      label: 'Password',
      secret: true,
      required: true,
      help: 'rcon.password in server.properties.',
    }),
  },
  async load() {
    const { openConsole } = await import('./rcon.js');
    return {
      async connect(settings, link) {
        const run = await openConsole(settings, link);
        return { client: { run }, summary: `${settings.host}:${settings.port}` };
      },
    };
  },
});

/** Reads "There are 2 of a max of 20 players online: Steve, Alex". */
async function playersOnline(services) {
  const reply = await minecraft.client(services).run('list');
  return reply
    .slice(reply.indexOf(':') + 1)
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}

// A trigger: `source` starts with the deck, and the function that it gives stops it.
const joined = defineTrigger({
  type: 'plugin.minecraft.joined',
  title: 'Player Joined',
  description: 'Fires when a player comes onto the server.',
  category: 'Minecraft',
  icon: 'UserPlus',
  uses: minecraft,
  event: 'plugin.minecraft.joined',
  sample: { player: 'Steve' },
  inputs: { seconds: number({ label: 'Look every (seconds)', default: 5, min: 0.1, advanced: true }) },
  outputs: { player: player({ label: 'Player' }) },
  source({ seconds }, { clock, services, emit }) {
    let known;
    let stopped = false;
    let cancel = clock.after(0, look);
    async function look() {
      // The status bar already says why there is no connection.
      const online = await playersOnline(services).catch(() => undefined);
      if (stopped) return;
      if (known) for (const name of online ?? []) if (!known.includes(name)) emit({ player: name });
      known = online;
      cancel = clock.after(seconds * 1000, look);
    }
    return () => {
      stopped = true;
      cancel();
    };
  },
  listen: (_values, path) => ({
    key: path,
    match: ({ payload }) => ({ outputs: { player: String(payload.player) } }),
  }),
});

const tell = defineAction({
  type: 'plugin.minecraft.tell',
  title: 'Tell Player',
  description: 'Shows a message to one player.',
  category: 'Minecraft',
  icon: 'MessageSquare',
  uses: minecraft,
  inputs: {
    player: player({
      label: 'Player',
      required: true,
      suggest: (_values, services) => playersOnline(services),
    }),
    message: text({ label: 'Message', required: true }),
  },
  async run({ player, message }, { client }) {
    // Both may come from chat, and must not become part of the command.
    if (!/^[\w.]+$/.test(player)) throw new Error(`"${player}" is not a player's name.`);
    await client.run(`tellraw ${player} ${JSON.stringify({ text: message })}`);
  },
});

const command = defineAction({
  type: 'plugin.minecraft.command',
  title: 'Run Server Command',
  description: 'Runs a command as the server, such as "weather thunder".',
  category: 'Minecraft',
  icon: 'Terminal',
  uses: minecraft,
  once: true,
  inputs: {
    command: text({
      label: 'Command',
      required: true,
      literal: true,
      help: 'Sent as it is typed. To build one, wire it in.',
    }),
  },
  outputs: { reply: text({ label: 'Reply' }) },
  run: async ({ command }, { client }) => ({ reply: await client.run(command) }),
});

export default definePlugin({
  api: 1,
  id: 'minecraft',
  title: 'Minecraft',
  description: 'Greets the players of a Minecraft server, and lets decks run its commands.',
  nodes: [joined, tell, command],
  connections: [minecraft],
});
