import type { NodeDefinition } from '#shared/declare/node';
import { blockMessage } from './block';
import { relayChat } from './relay';

export const relayNodes: NodeDefinition[] = [relayChat, blockMessage];
