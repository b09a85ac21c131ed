import { VirtualClock } from '#main/engine/clocks';
import { scratchFolder, testHost, writeDeck } from './host';

/** Its timers stand still during `sleep`, as the system's do, while the time of day moves on. */
class SleepyClock extends VirtualClock {
  #slept = 0;

  now() {
    return super.now() + this.#slept;
  }

  sleep(milliseconds) {
    this.#slept += milliseconds;
  }
}

/** A host on a virtual clock, with several decks open. `decks[name]` is the open deck of that name. */
export async function openDecks(
  list,
  { at = '2030-01-01T00:00:00Z', dataFolder = scratchFolder(), ...options } = {},
) {
  const clock = new SleepyClock(Date.parse(at));
  const host = await testHost({ clock, dataFolder, restore: false, ...options });
  const opened = list.map((deck, index) => host.workspace.open(writeDeck(dataFolder, deck, `${index}.deck`)));
  return {
    ...host,
    clock,
    decks: Object.fromEntries(opened.map((deck) => [deck.name, deck])),
    wait: (seconds) => clock.advance(Math.round(seconds * 1000)),
    async send(name, payload = {}) {
      host.workspace.dispatch({ kind: 'api.message', name, payload });
      await clock.advance(0);
    },
    /** What the editor shows on a node. */
    async status(path, deck = opened[0]) {
      const updates = deck.follow();
      const { activity } = (await updates.next()).value;
      await updates.return();
      return new Map(activity.nodes).get(path);
    },
  };
}

export const on = (action) => ['api.message', { action }];
export const say = (text) => ['core.print', { text }];
