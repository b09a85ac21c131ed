import type { NodeDefinition } from '#shared/declare/node';
import type { ServiceDefinition } from '#shared/declare/service';
import { obsIntegration } from './obs';

export interface Integration {
  service: ServiceDefinition;
  nodes: NodeDefinition[];
}

export const integrations: Integration[] = [obsIntegration];
