import type { NodeDefinition } from '#shared/declare/node';
import type { ServiceDefinition } from '#shared/declare/service';
import { obsIntegration } from './obs';
import { twitch } from './twitch';

export interface Integration {
  service: ServiceDefinition;
  nodes: NodeDefinition[];
}

export const integrations: Integration[] = [obsIntegration, { service: twitch, nodes: [] }];
