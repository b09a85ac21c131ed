import { startKickServer } from './kick-server';

/** How the shared suite works Kick through one of its transports. */
export const kickStandIn = (provider) => ({
  service: 'kick',
  name: `kick through ${provider}`,
  trigger: ['chat.message', { platform: 'kick' }],
  text: '{chatmessage}',
  async start(clock) {
    const kick = await startKickServer(clock, [provider]);
    let last;
    return {
      env: kick.env,
      listening: () => kick.listeners().length,
      emit: (mark) => (last = kick.say(mark)),
      repeat: () => kick.publish('App\\Events\\ChatMessageEvent', last),
      drop: kick.drop,
      expire() {
        kick.guests.clear();
        kick.pusherKey = 'key2';
      },
      renews: true,
      limit(seconds) {
        const [until, before] = [clock.now() + seconds * 1000, kick.requests.length];
        kick.fault = () => clock.now() < until && 429;
        return () => kick.requests.length - before;
      },
    };
  },
});
