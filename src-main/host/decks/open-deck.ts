import { basename } from 'node:path';
import type { Patch } from 'immer';
import type { Activity } from '#shared/activity';
import type { Clock } from '#shared/clock';
import { nodeAt } from '#shared/deck/locate';
import { PayloadFields } from '#shared/deck/payload-fields';
import type { Deck } from '#shared/deck/schema';
import type { Services } from '#shared/declare/service';
import { applyEdits, type Applied } from '#shared/edits/apply';
import type { Edit } from '#shared/edits/schema';
import { isJson, sameJson } from '#shared/json';
import type { RunSummary } from '#shared/runs/record';
import type { Switchboard } from '../../engine/calls/switchboard';
import { DeckRunner } from '../../engine/deck-runner';
import type { Registry } from '../../engine/registry';
import type { Run } from '../../engine/run';
import { dropOrphans } from '../../engine/stores/access';
import { Tables } from '../../engine/stores/tables';
import type { Database } from '../../storage/database';
import { fingerprint, writeDeckFile } from '../../storage/deck-file';
import type { Drafts } from '../../storage/drafts';
import { KeptValues } from '../../storage/kept-values';
import type { ConsoleLog } from '../console-log';
import { batched, Feed } from '../feed';
import { DeckHistory } from '../runs/deck-history';
import { DeckJournal } from '../runs/deck-journal';
import type { HostHistory } from '../runs/host-history';
import type { HostJournal } from '../runs/journal';
import { withFreshRecord } from '../runs/queue';
import type { HostVariables } from '../variables/host-variables';
import { ActivityTracker } from './activity-tracker';
import type { FetchPermissions } from './fetch-permissions';
import { History, type Change } from './history';
import { DeckVariables } from './variables';

export interface DeckCollaborators {
  clock: Clock;
  registry: Registry;
  services: Services;
  switchboard: Switchboard;
  database: Database;
  drafts: Drafts;
  fetching: FetchPermissions;
  shared: HostVariables;
  journal: HostJournal;
  history: HostHistory;
  log: ConsoleLog;
}

export interface DeckOrigin {
  id: string;
  deck: Deck;
  file?: { path: string; fingerprint: string };
  /** The deck has edits that its file lacks. */
  unsaved: boolean;
}

export interface DeckSummary {
  id: string;
  name: string;
  path?: string;
  unsaved: boolean;
  running: boolean;
  locked: boolean;
  mayFetch: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

export type DeckUpdate =
  | { type: 'snapshot'; revision: number; deck: Deck; activity: Activity }
  | { type: 'patches'; revision: number; patches: Patch[] }
  | { type: 'live'; activity: Activity };

/** Where nodes sit makes no difference to a run, and nor do tests. */
const runsAlike = (patches: Patch[]): boolean =>
  patches.every(({ path }) => path[0] === 'tests' || (path.at(-1) === 'at' && path.at(-3) === 'nodes'));

/** A deck that the host has open: its data, its undo history, its variables and its runs. */
export class OpenDeck {
  readonly id: string;
  readonly runner: DeckRunner;
  readonly variables: DeckVariables;
  readonly tables: Tables;
  readonly journal: DeckJournal;
  readonly runLog: DeckHistory;
  /** Refuses edits, so that a slip of the hand cannot change a show. Controls still work. */
  locked = false;
  readonly #history = new History();
  readonly #feed = new Feed<DeckUpdate>();
  readonly #activity: ActivityTracker;
  /** Everything that is stored for this deck. */
  readonly #kept: KeptValues[] = [];
  #deck: Deck;
  #file: DeckOrigin['file'];
  #savedAt: object | undefined;
  #revision = 0;
  #fields: PayloadFields | undefined;

  constructor(
    { id, deck, file, unsaved }: DeckOrigin,
    private readonly parts: DeckCollaborators,
    private readonly onSummaryChange: () => void,
  ) {
    const { clock, registry, services, database, shared, log } = parts;
    this.id = id;
    this.#deck = deck;
    this.#file = file;
    this.#savedAt = unsaved ? undefined : this.#history.position;
    const reportSoon = batched(() => this.#report());
    const kept = (scope: string): KeptValues => {
      const values = new KeptValues(database, this.key, scope, (text) => this.warn(text));
      this.#kept.push(values);
      return values;
    };
    const states = kept('nodes');
    this.tables = new Tables(kept('tables'), shared.touch);
    dropOrphans(this.tables, states);
    const initial = (): Deck['variables'] => this.#deck.variables;
    this.variables = new DeckVariables(kept('variables'), kept('temporary'), initial, shared.touch);
    this.#activity = new ActivityTracker(reportSoon, ({ path, title }, level, text) =>
      log.write(level, this.name, text, { deckId: id, path, title }),
    );
    this.journal = new DeckJournal(parts.journal, this, clock);
    this.runLog = new DeckHistory(parts.history, this, clock);
    this.runner = new DeckRunner(deck, registry, {
      clock,
      switchboard: parts.switchboard,
      services: { ...services, deck: { id, mayFetch: () => parts.fetching.has(this) } },
      variables: this.variables,
      tables: this.tables,
      shared,
      states,
      observer: this.#activity,
      journal: this.journal,
      history: this.runLog,
      refresh: (event) => withFreshRecord(event, services.records),
    });
    this.runner.show();
    this.#keepDraft();
  }

  get deck(): Deck {
    return this.#deck;
  }

  /** Worked out when the editor first asks, once for each version that runs differently, and again when a table changes. */
  get fields(): PayloadFields {
    const { services } = this.parts;
    const tables = [...services.records.tables(), ...(services.databaseTables?.() ?? [])];
    if (!sameJson(tables, this.#fields?.tables)) this.#fields = undefined;
    return (this.#fields ??= new PayloadFields(this.#deck, this.parts.registry, tables));
  }

  get revision(): number {
    return this.#revision;
  }

  get path(): string | undefined {
    return this.#file?.path;
  }

  /** What its stored values, runs and history are filed under. */
  get key(): string {
    return this.path ?? this.id;
  }

  get name(): string {
    return this.#deck.name || (this.path ? basename(this.path, '.deck') : 'Untitled');
  }

  get summary(): DeckSummary {
    const { id, name, path } = this;
    const { canUndo, canRedo, position } = this.#history;
    return {
      id,
      name,
      path,
      unsaved: position !== this.#savedAt,
      running: this.runner.running,
      locked: this.locked,
      mayFetch: this.parts.fetching.has(this),
      canUndo,
      canRedo,
    };
  }

  versionOf({ program }: Run): Deck | undefined {
    return this.runner.versionOf(program);
  }

  stageOf(): Pick<RunSummary, 'stage' | 'version'> {
    return { stage: 'live' };
  }

  warn(text: string): void {
    this.parts.log.write('warning', this.name, text);
  }

  /** Applies the edits as one undo step, live. */
  edit(groupId: string | undefined, edits: Edit[]): Pick<Applied, 'created' | 'notes'> {
    this.assertUnlocked();
    const { deck, patches, inverse, ...outcome } = applyEdits(
      this.#deck,
      groupId,
      edits,
      this.parts.registry.catalog,
    );
    if (patches.length === 0) return outcome;
    const variables = edits.filter((edit) => edit.op === 'setVariable');
    const previous = variables.map(({ name }) => ({
      name,
      value: this.variables.stored(name),
      lifetime: this.variables.lifetime(name),
    }));
    const forward = { deck, patches, variables };
    const backward = { deck: this.#deck, patches: inverse, variables: previous };
    this.#load(forward);
    this.#history.record(forward, backward);
    this.#announce(forward);
    return outcome;
  }

  travel(direction: 'undo' | 'redo'): void {
    this.assertUnlocked();
    const change = this.#history[direction]();
    if (!change) return;
    this.#load(change);
    this.#announce(change);
  }

  assertUnlocked(): void {
    if (this.locked) throw new Error(`${this.name} is locked. Unlock it first.`);
  }

  #load({ deck, patches }: Change): void {
    const before = this.#deck;
    if (!runsAlike(patches)) {
      if (!isJson(deck)) throw new Error('That value is nested too deeply to be saved in a deck.');
      this.runner.load(deck, before);
      this.#fields = undefined;
      this.#activity.forget((path) => {
        const [was, is] = [nodeAt(before, path), nodeAt(deck, path)];
        return was?.type !== is?.type || was?.values !== is?.values || was?.disabled !== is?.disabled;
      });
      this.runner.show();
    }
    this.#deck = deck;
  }

  #announce({ patches, variables }: Change): void {
    const revision = ++this.#revision;
    // immer drops a key of this name when it applies a patch.
    const patchable = !JSON.stringify(patches).includes('"__proto__"');
    this.#feed.publish(patchable ? { type: 'patches', revision, patches } : this.#snapshot());
    for (const { name, value, lifetime } of variables) this.variables.set(name, value, lifetime);
    this.runner.variablesChanged(variables.map(({ name }) => name));
    this.#report();
    this.#keepDraft();
    this.onSummaryChange();
  }

  #keepDraft(): void {
    const { id, summary } = this;
    if (!summary.unsaved) return this.parts.drafts.drop(id);
    this.parts.drafts.keep(
      { id, path: this.path ?? null, base: this.#file?.fingerprint ?? null },
      this.#deck,
    );
  }

  save(path: string): void {
    const aside = writeDeckFile(path, this.#deck, path === this.path ? this.#file?.fingerprint : undefined);
    if (aside) this.warn(`The file held something else, which is kept as ${aside}.`);
    if (path !== this.path) {
      for (const kept of this.#kept) kept.copyTo(path, this.path !== undefined);
      this.parts.journal.move(this.key, path);
      this.parts.history.move(this.key, path);
    }
    this.runner.memories.dropDeleted();
    const from = this.path;
    this.#file = { path, fingerprint: fingerprint(this.#deck) };
    this.parts.fetching.moved(this, from);
    this.#savedAt = this.#history.position;
    this.#keepDraft();
    this.onSummaryChange();
  }

  /** Closes the deck for good, and gives up its unsaved edits. */
  discard(): void {
    this.runner.stop();
    this.journal.close(!this.path);
    this.parts.drafts.drop(this.id);
    this.parts.fetching.closed(this);
    if (!this.path) for (const kept of this.#kept) kept.clear();
  }

  follow(signal: AbortSignal | undefined): AsyncGenerator<DeckUpdate> {
    return this.#feed.follow(() => this.#snapshot(), signal);
  }

  #snapshot(): DeckUpdate {
    return {
      type: 'snapshot',
      revision: this.#revision,
      deck: this.#deck,
      activity: this.#activity.all(),
    };
  }

  #report(): void {
    this.#feed.publish({ type: 'live', activity: this.#activity.takeChanges() });
  }
}
