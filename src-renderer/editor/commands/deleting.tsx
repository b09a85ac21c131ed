import type { DeletedDeck } from '#main/storage/deleted-decks';
import { summaryOf } from '../state/current';
import { rpc } from '../state/rpc';
import { showTab } from '../state/tabs';
import { attempt, toast } from '../state/toasts';
import { pick } from '../widgets/picker';
import { onDeck, type Command } from './command';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

async function restore({ id, path }: { id: string; path?: string }): Promise<void> {
  const deck = await rpc.decks.restore.mutate({ id });
  showTab(deck.id);
  if (deck.path !== path) toast(`Another file has taken its name, so ${deck.name} is back as ${deck.path}.`);
}

export const deletingCommands = {
  remove: onDeck({
    id: 'file.delete',
    title: 'Delete Deck',
    icon: 'Trash2',
    enabled: ({ deckId }) => !!summaryOf(deckId)?.path,
    async run({ deckId }) {
      const { name, path } = summaryOf(deckId) ?? {};
      const id = await rpc.decks.delete.mutate({ deckId });
      toast(`Deleted ${name}. It stays under File > Restore Deleted Deck.`, 'info', {
        label: 'Undo',
        run: () => attempt(restore({ id, path })),
      });
    },
  }),
  restore: {
    id: 'file.restore',
    title: 'Restore Deleted Deck…',
    icon: 'ArchiveRestore',
    async run() {
      const deleted = await rpc.decks.deleted.query();
      const chosen = await pick<DeletedDeck>({
        label: 'Restore a deleted deck',
        empty: deleted.length === 0 ? 'Decks that you delete with File > Delete Deck wait here.' : undefined,
        choices: deleted.map((deck) => ({
          value: deck,
          title: deck.name,
          description: deck.path,
          after: <small className="hint">{WHEN.format(deck.at)}</small>,
        })),
      });
      if (chosen) await restore(chosen);
    },
  },
} satisfies Record<string, Command>;
