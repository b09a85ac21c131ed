import { createRegistry, type Registry } from '../engine/registry';
import { integrations } from '../integrations';
import { coreNodes } from '../nodes';

/** Every node type that ships with Wiredeck. */
export const registry: Registry = createRegistry([
  ...coreNodes,
  ...integrations.flatMap(({ nodes }) => nodes),
]);

export const services = integrations.map(({ service }) => service);
