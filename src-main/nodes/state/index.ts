import type { NodeDefinition } from '#shared/declare/node';
import { counter } from './counter';
import { latch, stateCheck, toggleState } from './flags';
import { cooldown, debounce, throttle } from './pacing';
import { userList } from './user-list';
import { getVariable, setVariable } from './variables';

export const stateNodes: NodeDefinition[] = [
  ...[getVariable, setVariable, counter, toggleState, stateCheck, latch, userList],
  ...[cooldown, debounce, throttle],
];
