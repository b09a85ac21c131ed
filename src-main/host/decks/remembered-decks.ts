import { messageOf } from '#shared/errors';
import { sameJson } from '#shared/json';
import type { ConsoleLog } from '../console-log';
import type { Settings } from '../settings';

const RECENT_DECKS = 10;

/** The open tabs and the recent files, as the settings keep them for the next start. */
export class RememberedDecks {
  /** Off for a host that runs only the decks named to it, so that it leaves the user's own set of tabs alone. */
  keepsTabs = false;

  constructor(
    private readonly settings: Settings,
    private readonly log: ConsoleLog,
  ) {}

  get tabs(): Settings['values']['openDecks'] {
    return this.settings.values.openDecks;
  }

  get recent(): string[] {
    return this.settings.values.recentDecks;
  }

  noteTabs(tabs: RememberedDecks['tabs']): void {
    if (this.keepsTabs) this.#remember('openDecks', tabs);
  }

  noteRecent(path: string): void {
    const others = this.recent.filter((recent) => recent !== path);
    this.#remember('recentDecks', [path, ...others].slice(0, RECENT_DECKS));
  }

  /** Failing to note a tab must not fail the edit or the save that led to it. */
  #remember<Key extends 'recentDecks' | 'openDecks'>(key: Key, value: Settings['values'][Key]): void {
    try {
      if (!sameJson(this.settings.values[key], value)) this.settings.change({ [key]: value });
    } catch (error) {
      this.log.write('warning', 'Wiredeck', `The settings cannot be saved: ${messageOf(error)}`);
    }
  }
}
