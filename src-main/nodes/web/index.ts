import type { NodeDefinition } from '#shared/declare/node';
import { discordSend } from './discord';
import { download } from './download';
import { httpRequest } from './request';
import { websocketSend } from './websocket';

export const webNodes: NodeDefinition[] = [httpRequest, download, websocketSend, discordSend];
