import type { NodeDefinition } from '#shared/declare/node';
import type { ServiceDefinition } from '#shared/declare/service';
import { chaturbate } from './chaturbate';
import { fansly } from './fansly';
import { kick } from './kick';
import { kickRedeem } from './kick/redeem';
import { messageIntegrations } from './messages';
import { obsIntegration } from './obs';
import { proxmoxIntegration } from './proxmox';
import { mysql, postgres } from './sql';
import { tiltify } from './tiltify';
import { twitchIntegration } from './twitch';
import { vmcIntegration } from './vmc';
import { vnyanIntegration } from './vnyan';
import { vtubeStudioIntegration } from './vtube-studio';
import { youtube } from './youtube';

export interface Integration {
  service: ServiceDefinition;
  nodes: NodeDefinition[];
}

export const integrations: Integration[] = [
  obsIntegration,
  twitchIntegration,
  { service: youtube, nodes: [] },
  { service: kick, nodes: [kickRedeem] },
  ...[chaturbate, fansly, tiltify].map((service) => ({ service, nodes: [] })),
  vmcIntegration,
  vtubeStudioIntegration,
  vnyanIntegration,
  ...messageIntegrations,
  proxmoxIntegration,
  ...[postgres, mysql].map((service) => ({ service, nodes: [] })),
];
