import { useTheme } from '../state/theme';
import { Palette } from './paint/palette';
import { forgetMeasurements } from './paint/text';
import type { Stage } from './stage';

/** Keeps a stage at its element's size in device pixels, and in the theme's colours, until `signal` aborts. */
export function keepSharp(stage: Stage, signal: AbortSignal): void {
  function restyle(): void {
    stage.picture.palette = new Palette();
    forgetMeasurements();
    stage.surface.redraw();
  }

  const observer = new ResizeObserver(([entry]) => {
    if (!entry) return;
    const [width, height] = [
      entry.contentRect.width * devicePixelRatio,
      entry.contentRect.height * devicePixelRatio,
    ];
    // At 1.5x only the browser knows how it rounded, but under an emulated ratio its figure is not in device pixels.
    const exact = entry.devicePixelContentBoxSize?.[0];
    if (exact && Math.abs(exact.inlineSize - width) <= 1) stage.resize(exact.inlineSize, exact.blockSize);
    else stage.resize(Math.round(width), Math.round(height));
  });
  observer.observe(
    stage.element,
    'devicePixelContentBoxSize' in ResizeObserverEntry.prototype ? { box: 'device-pixel-content-box' } : {},
  );
  document.fonts.addEventListener('loadingdone', restyle, { signal });
  signal.addEventListener('abort', useTheme.subscribe(restyle));
  signal.addEventListener('abort', () => observer.disconnect());
}
