import type { NodeDefinition } from '#shared/declare/node';
import type { ServiceDefinition } from '#shared/declare/service';
import { chaturbate } from './chaturbate';
import { fansly } from './fansly';
import { obsIntegration } from './obs';
import { tiltify } from './tiltify';
import { twitch } from './twitch';

export interface Integration {
  service: ServiceDefinition;
  nodes: NodeDefinition[];
}

export const integrations: Integration[] = [
  obsIntegration,
  { service: twitch, nodes: [] },
  ...[chaturbate, fansly, tiltify].map((service) => ({ service, nodes: [] })),
];
