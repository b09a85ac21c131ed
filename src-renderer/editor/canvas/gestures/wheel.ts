import type { Surface } from '../litegraph/surface';

export function onWheel(surface: Surface, event: WheelEvent): void {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
  // Only a touchpad scrolls sideways, and its pinch arrives as a wheel with Ctrl held.
  if (event.deltaX !== 0 && !event.ctrlKey) return surface.pan(-event.deltaX * unit, -event.deltaY * unit);
  const notch = Math.max(-120, Math.min(120, event.deltaY * unit * (event.ctrlKey ? 5 : 1)));
  surface.zoomAt([event.offsetX, event.offsetY], Math.exp(-notch / 700));
}
