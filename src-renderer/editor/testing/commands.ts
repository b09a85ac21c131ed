import { isDecoration, isGroupEdge } from '#shared/deck/schema';
import { onDeck, type Command } from '../commands/command';
import type { Current } from '../state/current';
import { breakpointsOf, setBreakpoints } from './breakpoints';
import { resumeTest, stopTest, useTestRun } from './test-run';

/** A test pauses where a signal arrives, and none arrives at a trigger or a value. */
function stoppable({ selected, catalog, prefix }: Current): string[] {
  return selected
    .filter((node) => !isDecoration(node) && !isGroupEdge(node))
    .filter(({ type }) => !['trigger', 'value'].includes(catalog.get(type)?.kind ?? ''))
    .map(({ id }) => prefix + id);
}

const isPaused = (): boolean => !!useTestRun.getState().test?.pause;

export const debugCommands = {
  toggle: onDeck({
    id: 'test.toggleBreakpoint',
    title: 'Toggle Breakpoint',
    icon: 'CircleDot',
    keys: ['F9'],
    enabled: (current) => stoppable(current).length > 0,
    run(current) {
      const [chosen, set] = [stoppable(current), breakpointsOf(current.deckId)];
      const others = set.filter((path) => !chosen.includes(path));
      const allSet = chosen.every((path) => set.includes(path));
      setBreakpoints(current.deckId, allSet ? others : [...others, ...chosen]);
    },
  }),
  clear: onDeck({
    id: 'test.clearBreakpoints',
    title: 'Remove All Breakpoints',
    enabled: ({ deckId }) => breakpointsOf(deckId).length > 0,
    run: ({ deckId }) => setBreakpoints(deckId, []),
  }),
  resume: {
    id: 'test.continue',
    title: 'Continue Test',
    icon: 'Play',
    keys: ['Shift+F9'],
    enabled: isPaused,
    run: () => resumeTest(false),
  },
  step: {
    id: 'test.step',
    title: 'Step to Next Node',
    icon: 'StepForward',
    keys: ['F7'],
    enabled: isPaused,
    run: () => resumeTest(true),
  },
  stop: {
    id: 'test.stop',
    title: 'Stop Test',
    icon: 'Square',
    keys: ['Shift+F7'],
    enabled: () => !!useTestRun.getState().test?.session,
    run: stopTest,
  },
} satisfies Record<string, Command>;
