import type { NodeDefinition } from '#shared/declare/node';
import { followUpDeck, onFollowUp } from './follow-up';
import { hotkey } from './hotkey';
import { runGroup } from './run-group';
import { callTrigger, trigger } from './triggers';

export const callNodes: NodeDefinition[] = [callTrigger, trigger, runGroup, followUpDeck, onFollowUp, hotkey];
