import { own } from '#shared/json';
import { onDeck, type Command } from '../commands/command';
import { groupInFocus } from '../commands/groups';
import { summaryOf } from '../state/current';
import { present } from '../state/ui';
import { ImportDialog } from './import-dialog';
import { canUndoImport, undoImport } from './importing';
import { ShareDialog } from './share-dialog';

export const sharingCommands = {
  shareDeck: onDeck({
    id: 'share.deck',
    title: 'Share Deck…',
    icon: 'Share2',
    run({ deckId, deck }) {
      const about = { deckId, name: summaryOf(deckId)?.name ?? 'Deck', testCount: deck.tests?.length ?? 0 };
      return present((close) => <ShareDialog {...about} close={close} />);
    },
  }),
  shareGroup: onDeck({
    id: 'share.group',
    title: 'Share Group…',
    enabled: (current) => groupInFocus(current) !== undefined,
    run(current) {
      const groupId = groupInFocus(current) ?? '';
      const about = {
        deckId: current.deckId,
        groupId,
        name: own(current.deck.groups, groupId)?.name ?? groupId,
      };
      return present((close) => <ShareDialog {...about} testCount={0} close={close} />);
    },
  }),
  import: {
    id: 'share.import',
    title: 'Import…',
    icon: 'Import',
    run: () => present((close) => <ImportDialog close={close} />),
  },
  undoImport: {
    id: 'share.undoImport',
    title: 'Undo Import',
    enabled: canUndoImport,
    run: () => undoImport(),
  },
} satisfies Record<string, Command>;
