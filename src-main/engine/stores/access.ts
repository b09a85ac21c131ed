import { randomUUID } from 'node:crypto';
import type { State } from '#shared/declare/node';
import type { Points } from '#shared/declare/points';
import type { Store, Table } from '#shared/declare/stores';
import { isObject } from '#shared/json';
import { NO_USER, type User } from '#shared/users';
import { assertKeepable } from '#shared/values/size';
import type { StateStore, Variable } from '../environment';
import type { RunScope } from '../node-context';
import { GLOBALS, ON_POINTS, onGlobal, onUserVariable } from './shared-variables';
import type { Tables } from './tables';

/** Begins the name of a table that belongs to one node. The node's state is that name, so the table follows it. */
const PRIVATE_TABLE = 'node:';

/** The per-user variables of an event that has no user. */
const NOBODYS: Store = {
  get: () => undefined,
  set() {
    throw new Error(NO_USER);
  },
};

export const onTable = (name: string): string => `table\0${name}`;

/** A store as a node has it: what it reads is noted for watchers, and what it writes is checked and announced. */
function watched(
  { dependencies, environment }: RunScope,
  owner: Variable['owner'],
  store: Store,
  dependencyOf: (name: string) => string,
  audience: { changed(dependency: string): void } | undefined,
): Store {
  return {
    get(name) {
      dependencies?.add(dependencyOf(name));
      return store.get(name);
    },
    set(name, value, lifetime) {
      if (value !== undefined) assertKeepable(value);
      store.set(name, value, lifetime);
      environment.observer.assigned?.({ name, owner }, value);
      audience?.changed(dependencyOf(name));
    },
  };
}

export function deckStore(run: RunScope): Store {
  return watched(run, 'deck', run.environment.variables, (name) => name, run.changes);
}

export function globalStore(run: RunScope): Store {
  const { shared } = run.environment;
  return watched(run, 'global', shared.globals.table(GLOBALS), onGlobal, shared);
}

export function userStore(run: RunScope, user: User | undefined): Store {
  if (!user) return NOBODYS;
  const { shared } = run.environment;
  const store: Store = {
    get: (name) => shared.users.get(user, name),
    set: (name, value, lifetime) => shared.users.set(user, name, value, lifetime),
  };
  return watched(run, user, store, onUserVariable, shared);
}

export function pointsOf({ environment: { shared }, dependencies }: RunScope): Points {
  const { points } = shared;
  dependencies?.add(ON_POINTS);
  return {
    of: (holder) => points.of(holder),
    rank: (total) => points.rank(total),
    top: (count, platform) => points.top(count, platform),
    add(holder, amount) {
      const account = points.add(holder, amount);
      shared.changed(ON_POINTS);
      return account;
    },
  };
}

export function namedTable({ environment, dependencies, changes }: RunScope, name: string): Table {
  dependencies?.add(onTable(name));
  const table = environment.tables.table(name);
  return {
    ...table,
    set(key, value, lifetime) {
      table.set(key, value, lifetime);
      changes?.changed(onTable(name));
    },
    clear() {
      table.clear();
      changes?.changed(onTable(name));
    },
  };
}

export function privateTable(run: RunScope, state: State): Table {
  const known = state.get();
  if (typeof known === 'string') return namedTable(run, known);
  const name = PRIVATE_TABLE + randomUUID();
  const table = namedTable(run, name);
  return {
    ...table,
    set(key, value, lifetime) {
      if (state.get() !== name) state.set(name);
      table.set(key, value, lifetime);
    },
  };
}

/** Drops the tables of nodes that are gone. Call it only where no undo can bring one back. */
export function dropOrphans(tables: Tables, states: StateStore): void {
  const owned = new Set([...states.entries.values()].map((kept) => isObject(kept) && kept.state));
  for (const name of tables.names())
    if (name.startsWith(PRIVATE_TABLE) && !owned.has(name)) tables.clear(name);
}
