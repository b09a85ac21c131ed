import type { Json, JsonObject } from '../json';
import type { Scope } from './template';

/** The names in templates, expressions and code that are not fields of the payload. */
export const VARIABLE_ROOTS = ['vars', 'globals', 'userVars'] as const;
type VariableRoot = (typeof VARIABLE_ROOTS)[number];

export const NODE_ROOTS: readonly string[] = ['nodes', 'Nodes'];

/** These are read one name at a time. */
export const NAMED_ROOTS: readonly string[] = [...VARIABLE_ROOTS, ...NODE_ROOTS];

export function storeOf<Store>(
  scope: Record<'variables' | 'globals' | 'userVars', Store>,
  root: VariableRoot,
): Store {
  return scope[root === 'vars' ? 'variables' : root];
}

export function readNamed(scope: Scope, root: string, name: string): Json | undefined {
  if (root === 'vars' || root === 'globals' || root === 'userVars') return storeOf(scope, root).get(name);
  return scope.nodeResult(name);
}

/** `Flow.Trigger` is the payload as the event began. */
export const flowOf = ({ event, payload }: Scope): JsonObject => ({ Trigger: event?.payload ?? payload });
