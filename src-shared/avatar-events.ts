import type { DeckEvent } from './event';
import type { JsonObject } from './json';

/** By the id of each one's service. */
export const AVATAR_PROGRAMS = { vmc: 'VMC', vtubestudio: 'VTube Studio', vnyan: 'VNyan' };
export type AvatarProgram = keyof typeof AVATAR_PROGRAMS;

export type Hand = 'left' | 'right';

/** `meta` holds whatever else the program said. */
export function avatarLoadedEvent(program: AvatarProgram, avatar: string, meta: JsonObject = {}): DeckEvent {
  return { kind: 'avatar.loaded', payload: { program, avatar, meta } };
}

export function worldLoadedEvent(program: AvatarProgram, world: string): DeckEvent {
  return { kind: 'avatar.worldLoaded', payload: { program, world } };
}

export function handTrackingEvent(program: AvatarProgram, hand: Hand, found: boolean): DeckEvent {
  return { kind: 'avatar.handTracking', payload: { program, hand, status: found ? 'found' : 'lost' } };
}

/** A trigger's typed-in filter: empty lets everything through, and letter case does not count. */
export function passesFilter(filter: string, value: string): boolean {
  const wanted = filter.trim().toLowerCase();
  return wanted === '' || wanted === value.trim().toLowerCase();
}
