import { onDeck, type Command } from '../commands/command';
import { summaryOf, type Current } from '../state/current';
import { problemsOf } from '../state/problems';
import { rpc } from '../state/rpc';
import { toast } from '../state/toasts';
import { present } from '../state/ui';
import { PublishDialog } from './publish-dialog';
import { offerUndo, VersionsDialog } from './versions-dialog';

const publishes = ({ deckId }: Current): boolean => summaryOf(deckId)?.published !== undefined;
const hasDraft = ({ deckId }: Current): boolean => !!summaryOf(deckId)?.hasDraft;

export const publishCommands = {
  turnOn: onDeck({
    id: 'publish.on',
    title: 'Use Draft and Publish',
    icon: 'FilePen',
    enabled: (current) => !publishes(current),
    async run({ deckId }) {
      await rpc.publishing.use.mutate({ deckId, on: true });
      toast('The deck is published as it is. From now on, edits run only once you publish them.');
    },
  }),
  turnOff: onDeck({
    id: 'publish.off',
    title: 'Edit Live',
    icon: 'FilePen',
    enabled: publishes,
    async run({ deckId }) {
      await rpc.publishing.use.mutate({ deckId, on: false });
      toast('Edits take effect at once again.');
    },
  }),
  publish: onDeck({
    id: 'publish.publish',
    title: 'Publish…',
    icon: 'Upload',
    keys: ['Shift+P'],
    enabled: hasDraft,
    run: (current) =>
      present((close) => (
        <PublishDialog
          deckId={current.deckId}
          deck={current.deck}
          problems={problemsOf(current)}
          close={close}
        />
      )),
  }),
  discard: onDeck({
    id: 'publish.discard',
    title: 'Discard Draft',
    icon: 'RotateCcw',
    enabled: hasDraft,
    async run({ deckId }) {
      await rpc.publishing.discard.mutate({ deckId });
      offerUndo(deckId, 'The draft was discarded.');
    },
  }),
  versions: onDeck({
    id: 'publish.versions',
    title: 'Versions…',
    icon: 'History',
    enabled: publishes,
    run: ({ deckId }) => present((close) => <VersionsDialog deckId={deckId} close={close} />),
  }),
} satisfies Record<string, Command>;
