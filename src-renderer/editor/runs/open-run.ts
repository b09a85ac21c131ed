import { create } from 'zustand';
import type { ReplayReport } from '#main/host/runs/replays';
import type { ListedRun } from '#main/host/runs/router';
import type { Deck } from '#shared/deck/schema';
import type { RunDetail } from '#shared/runs/record';
import { useDecks } from '../state/decks';
import { editsSettled } from '../state/editing';
import { rpc } from '../state/rpc';
import { showTab, useTabs } from '../state/tabs';
import { toast } from '../state/toasts';

/** A path through one version of a deck. A run that never began has no version. */
export interface Course {
  detail: RunDetail;
  deck?: Deck;
}

export interface OpenRun {
  run: ListedRun;
  recorded: Course;
  replay?: ReplayReport & Course;
  side: 'recorded' | 'replay';
  /** The group nodes that lead to the graph on show. */
  instances: string[];
  /** The chosen step, as a place among the steps. */
  step?: number;
}

/** It stays open behind the deck while that is being fixed, so that a replay is one press away. */
export const useOpenRun = create<{ open?: OpenRun }>(() => ({}));

export const courseOf = ({ side, replay, recorded }: OpenRun): Course =>
  side === 'replay' && replay ? replay : recorded;

export function changeOpenRun(change: Partial<OpenRun>): void {
  useOpenRun.setState(({ open }) => ({ open: open && { ...open, ...change } }));
}

export const showRun = (): void => useTabs.setState({ runShown: true });
export const hideRun = (): void => useTabs.setState({ runShown: false });

export function closeRun(): void {
  hideRun();
  useOpenRun.setState({ open: undefined });
}

/** Also goes into, or out of, the group where the step was. */
export function chooseStep(step: number | undefined): void {
  const { open } = useOpenRun.getState();
  const path = open && step !== undefined ? courseOf(open).detail.steps[step]?.path : undefined;
  changeOpenRun(path ? { step, instances: path.split('/').slice(0, -1) } : { step: undefined });
}

/** It begins at the step that failed. */
export function showSide(side: OpenRun['side']): void {
  changeOpenRun({ side, instances: [] });
  const { open } = useOpenRun.getState();
  chooseStep(open && courseOf(open).detail.steps.findIndex(({ error, handled }) => error && !handled));
  showRun();
}

let latestAsked: number | undefined;

export async function openRun(id: number): Promise<void> {
  latestAsked = id;
  const { run, ...recorded } = await rpc.runs.open.query({ id });
  if (latestAsked !== id) return;
  if (run.deckId !== undefined) showTab(run.deckId);
  useOpenRun.setState({ open: { run, recorded, side: 'recorded', instances: [] } });
  showSide('recorded');
}

/** Catches up with an open run that has not ended. */
export async function refreshOpenRun(): Promise<void> {
  const was = useOpenRun.getState().open;
  if (!was || !['running', 'waiting', 'missed'].includes(was.run.status)) return;
  const { run, ...recorded } = await rpc.runs.open.query({ id: was.run.id });
  const moved =
    run.status !== was.run.status || recorded.detail.steps.length !== was.recorded.detail.steps.length;
  if (moved && useOpenRun.getState().open?.run.id === run.id) changeOpenRun({ run, recorded });
}

/** Replays the open run on its deck as that is in the editor. */
export async function replayOpenRun(): Promise<void> {
  const { id, deckId } = useOpenRun.getState().open?.run ?? {};
  if (id === undefined || deckId === undefined) return;
  await editsSettled();
  const deck = useDecks.getState()[deckId]?.deck;
  const report = await rpc.runs.replay.mutate({ deckId, id });
  if (useOpenRun.getState().open?.run.id !== id) return;
  changeOpenRun({ replay: { ...report, deck } });
  showSide('replay');
}

/** The last run to have begun before `time`, and to have failed with this error. */
export async function openRunOf(deckId: string, text: string, time = Infinity): Promise<void> {
  const { runs } = await rpc.runs.list.query({ deckId, statuses: ['failed', 'unknown'] });
  const found = runs.find(({ started, error }) => started <= time && error?.includes(text.slice(0, 200)));
  if (found) await openRun(found.id);
  else toast('The history has no run that failed with this error.');
}
