import type { DeckEvent } from '#shared/event';

export const LAYERS = { '1': 'Layer 1', '2': 'Layer 2', '3': 'Layer 3', '4': 'Layer 4' };

export type Blendshapes = Record<string, number>;

/** Why a layer counts as disconnected. Empty while it is connected. */
export type Reason = '' | 'timeout' | 'sender';

export function statusEvent(layer: number, reason: Reason): DeckEvent {
  const status = reason ? 'disconnected' : 'connected';
  return { kind: 'vmc.status', payload: { layer, status, reason } };
}

export function frameEvent(layer: number, values: Blendshapes): DeckEvent {
  return { kind: 'vmc.blendshapes', name: String(layer), payload: { layer, values } };
}
