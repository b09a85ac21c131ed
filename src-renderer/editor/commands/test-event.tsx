import type { DeckNode } from '#shared/deck/schema';
import { TestEventDialog } from '../dialogs/test-event-dialog';
import type { Current } from '../state/current';
import { present } from '../state/ui';
import { onDeck, type Command } from './command';

/** On Change is no such trigger: no event fires it. */
export const hearsEvents = ({ catalog }: Current, { type }: DeckNode): boolean => !!catalog.get(type)?.event;

const selectedTrigger = (current: Current): DeckNode | undefined =>
  current.selected.find((node) => hearsEvents(current, node));

const command = {
  id: 'node.testEvent',
  title: 'Send Test Event…',
  icon: 'FlaskConical',
  keys: ['Shift+T'],
  run(current) {
    const node = selectedTrigger(current);
    const path = node && current.prefix + node.id;
    return present((close) => <TestEventDialog deckId={current.deckId} path={path} close={close} />);
  },
} satisfies Parameters<typeof onDeck>[0];

export const testEventCommand: Command = onDeck(command);

/** A deck without a Start trigger is tested from one of its others. */
export const startTestCommand: Command = onDeck({
  id: 'test.start',
  title: 'Start Test…',
  icon: 'FlaskConical',
  keys: ['Shift+R'],
  run: ({ deckId }) => present((close) => <TestEventDialog deckId={deckId} fromStart close={close} />),
});

/** For the context menu, which shows only what applies to the selection. */
export const testTriggerCommand: Command = onDeck({
  ...command,
  enabled: (current) => !!selectedTrigger(current),
});
