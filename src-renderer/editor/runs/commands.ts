import { onDeck, type Command } from '../commands/command';
import { showDock } from '../commands/view';
import { summaryOf } from '../state/current';
import { useTabs } from '../state/tabs';
import { closeRun, hideRun, replayOpenRun, useOpenRun, type OpenRun } from './open-run';
import { replayLatest } from './replay-latest';
import { saveAsTest } from './save-as-test';

export function whyNoReplay({ run, recorded }: OpenRun): string | undefined {
  if (recorded.detail.partial) return `It cannot be replayed. ${recorded.detail.partial}`;
  return summaryOf(run.deckId)
    ? undefined
    : 'Its deck is closed. To replay the run, open the deck and then the run again.';
}

function canReplay(): boolean {
  const { open } = useOpenRun.getState();
  return !!open && !whyNoReplay(open);
}

export const historyCommands = {
  runs: { id: 'view.runs', title: 'Runs', icon: 'History', run: () => showDock('runs') },
  tests: { id: 'view.tests', title: 'Tests', icon: 'FlaskConical', run: () => showDock('tests') },
  replay: {
    id: 'runs.replay',
    title: 'Replay',
    icon: 'RotateCcw',
    keys: ['F4'],
    reach: 'everywhere',
    enabled: canReplay,
    run: replayOpenRun,
  },
  saveAsTest: {
    id: 'runs.saveAsTest',
    title: 'Save as Test…',
    icon: 'FlaskConical',
    enabled: canReplay,
    run() {
      const run = useOpenRun.getState().open?.run;
      return run?.deckId && saveAsTest(run.deckId, run);
    },
  },
  back: {
    id: 'runs.back',
    title: 'Back to Editing',
    icon: 'Pencil',
    keys: ['Escape'],
    view: 'run',
    enabled: () => !!useTabs.getState().runShown,
    run: () => (canReplay() ? hideRun() : closeRun()),
  },
  replayLatest: onDeck({
    id: 'runs.replayLatest',
    title: 'Replay the Last 100 Runs…',
    run: ({ deckId }) => replayLatest(deckId),
  }),
} satisfies Record<string, Command>;
