import type { NodeDefinition } from '#shared/declare/node';
import { apiMessage, respond, websocketCommand } from './api/api';
import { constants } from './core/constants';
import { appStart, button, print } from './core/core';
import { setField } from './data/set-field';
import { filter } from './logic/filter';
import { getVariable, setVariable } from './state/variables';
import { delay } from './time/delay';

/** The nodes that need no service. */
export const coreNodes: NodeDefinition[] = [
  ...[button, appStart, print],
  ...[apiMessage, websocketCommand, respond],
  ...[filter, delay, setField, getVariable, setVariable],
  ...constants,
];
