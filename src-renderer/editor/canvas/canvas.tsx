import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { titleOf } from '#shared/deck/ports';
import { current as currentNow, type Current } from '../state/current';
import { useDecks } from '../state/decks';
import { useFieldProblems } from '../state/field-problems';
import { useHost } from '../state/host';
import { useTabs } from '../state/tabs';
import { useTheme } from '../state/theme';
import { listenToPointer } from './gestures/pointer';
import { Palette } from './paint/palette';
import { forgetMeasurements } from './paint/text';
import { Stage } from './stage';

/** Keeps a stage in step with the stores. It does so outside React, so that commands never see a stale scene. */
function mount(element: HTMLCanvasElement, first: Current): () => void {
  const stage = (Stage.active = new Stage(element, first));
  const ending = new AbortController();
  listenToPointer(stage, ending.signal);
  // A canvas has no elements to query, so this is how a program that drives the page finds a port.
  Object.assign(element, { stage });

  function follow(): void {
    const current = currentNow();
    if (current?.tab.key !== first.tab.key) return;
    const shown = stage.current;
    if (current.tab !== shown.tab || current.deck !== shown.deck || current.catalog !== shown.catalog)
      stage.current = current;
    const state = useDecks.getState()[first.deckId];
    if (state) stage.showActivity(state);
  }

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
    element,
    'devicePixelContentBoxSize' in ResizeObserverEntry.prototype ? { box: 'device-pixel-content-box' } : {},
  );
  document.fonts.addEventListener('loadingdone', restyle, { signal: ending.signal });
  const stops = [
    useDecks.subscribe(follow),
    useTabs.subscribe(follow),
    useHost.subscribe((host, was) => host.catalog !== was.catalog && follow()),
    useHost.subscribe((host, was) => host.connections !== was.connections && stage.showProblems()),
    useFieldProblems.subscribe(() => stage.showProblems()),
    useTheme.subscribe(restyle),
  ];
  follow();
  if (!document.activeElement?.matches('input, textarea, [role=dialog] *, nav :focus-visible'))
    element.focus();

  return () => {
    stops.forEach((stop) => stop());
    ending.abort();
    observer.disconnect();
    stage.dispose();
    if (Stage.active === stage) Stage.active = undefined;
  };
}

/** Give it the tab's key as its `key`. */
export function Canvas({ current }: { current: Current }): ReactNode {
  const element = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const first = currentNow();
    return element.current && first ? mount(element.current, first) : undefined;
  }, []);
  const { selected } = current;
  return (
    <>
      <canvas ref={element} tabIndex={0} role="application" aria-label="Deck canvas" />
      <p className="visually-hidden" aria-live="polite">
        {selected.length > 1
          ? `${selected.length} nodes selected`
          : selected.map((node) => `${titleOf(node, current)} selected`)}
      </p>
    </>
  );
}
