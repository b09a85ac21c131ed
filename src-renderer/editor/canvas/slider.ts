import type { DeckNode } from '#shared/deck/schema';
import type { NodeInfo } from '#shared/declare/catalog';
import { own } from '#shared/json';
import { toNumber } from '#shared/values/types';

export interface SliderRange {
  min: number;
  max: number;
  step: number;
}

export function sliderRange(node: DeckNode, info: NodeInfo | undefined): SliderRange {
  const read = (id: keyof SliderRange): number =>
    toNumber(own(node.values, id)) ?? toNumber(info?.inputs[id]?.default) ?? 0;
  return { min: read('min'), max: read('max'), step: read('step') };
}

/** `share` runs from 0 at the left to 1 at the right. */
export function sliderValue({ min, max, step }: SliderRange, share: number): number {
  const offset = Math.min(1, Math.max(0, share)) * (max - min);
  return Number(Math.min(max, min + (step > 0 ? Math.round(offset / step) * step : offset)).toPrecision(12));
}
