import type { NodeDefinition } from '#shared/declare/node';
import type { ServiceDefinition } from '#shared/declare/service';

export interface Integration {
  service: ServiceDefinition;
  nodes: NodeDefinition[];
}

export const integrations: Integration[] = [];
