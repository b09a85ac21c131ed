import type { Clock } from '#shared/clock';
import type { RecordReader } from '#shared/declare/records';
import type { DeckEvent } from '#shared/event';
import type { Json } from '#shared/json';
import { LIMITS } from '#shared/limits';
import { VirtualClock } from '../../engine/clocks';
import type { Registry } from '../../engine/registry';
import { simulate, type ScriptLine } from '../../engine/simulation';
import type { SharedVariables } from '../../engine/stores/shared-variables';
import type { OpenDeck } from '../decks/open-deck';
import { Recorder, type TestReport } from './report';

const MINUTES = 10;
const TICKS_PER_SECOND = 10;

/** Time passes in small steps, so that a deck which never rests can be cut short. */
function* script(event: DeckEvent, recorder: Recorder, clock: VirtualClock): Generator<ScriptLine> {
  yield event;
  for (let tick = 0; tick < MINUTES * 60 * TICKS_PER_SECOND; tick++) {
    if (!clock.hasTimers || recorder.signals > LIMITS.stepsWithoutPause) return;
    yield { wait: 1 / TICKS_PER_SECOND };
  }
}

/** Runs an event on a copy of a deck and of all that it keeps. */
export async function dryRun(
  deck: OpenDeck,
  trigger: string,
  event: DeckEvent,
  host: { clock: Clock; registry: Registry; shared: SharedVariables; records: RecordReader },
): Promise<TestReport> {
  const clock = new VirtualClock(host.clock.now());
  const recorder = new Recorder(clock);
  const states = deck.runner.program.nodes.flatMap(({ path, memory: { type, state } }): [string, Json][] =>
    state === undefined ? [] : [[path, { type, state }]],
  );
  const parked = await simulate(deck.deck, script(event, recorder, clock), host.registry, undefined, {
    records: host.records,
    clock,
    observer: recorder,
    withoutSources: true,
    variables: new Map([...deck.variables.names()].map((name) => [name, deck.variables.get(name)])),
    tables: deck.tables.copy(),
    shared: host.shared.copy(),
    states: { entries: new Map(states), set: () => undefined },
  });
  const when =
    recorder.signals > LIMITS.stepsWithoutPause
      ? 'early, since it never came to rest'
      : `after ${MINUTES} minutes`;
  return recorder.report(
    'Dry run',
    trigger,
    parked > 0 ? [`It was ended ${when}. Branches still waiting: ${parked}.`] : [],
  );
}
