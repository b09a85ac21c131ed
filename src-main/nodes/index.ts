import type { NodeDefinition } from '#shared/declare/node';
import { apiMessage, respond, websocketCommand } from './api/api';
import { sendChat } from './chat/send';
import { chatCommand, chatMessage } from './chat/triggers';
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
  ...[chatMessage, chatCommand, sendChat],
  ...[filter, delay, setField, getVariable, setVariable],
  ...constants,
];
