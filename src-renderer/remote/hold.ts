import { useEffect, useRef, useState, type ComponentProps } from 'react';

/**
 * One finger or key from its going down to its coming up. `begin` gives what to do at the end, or nothing to refuse.
 * The end comes exactly once, also when the tile leaves the screen or the page is hidden.
 */
export function useHold(begin: () => (() => void) | undefined): [held: boolean, ComponentProps<'button'>] {
  const [held, setHeld] = useState(false);
  const hold = useRef<{ by: number | string; end: () => void }>(undefined);
  const [finish] = useState(() => (by?: number | string): void => {
    const { current } = hold;
    if (!current || (by !== undefined && by !== current.by)) return;
    hold.current = undefined;
    setHeld(false);
    current.end();
  });
  useEffect(() => {
    const abandon = (): void => finish();
    document.addEventListener('visibilitychange', abandon);
    return () => {
      document.removeEventListener('visibilitychange', abandon);
      abandon();
    };
  }, [finish]);

  const start = (by: number | string): void => {
    const end = hold.current ? undefined : begin();
    if (!end) return;
    hold.current = { by, end };
    setHeld(true);
    if ('vibrate' in navigator) navigator.vibrate(10);
  };
  return [
    held,
    {
      onPointerDown({ button, pointerId, currentTarget }) {
        if (button !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        start(pointerId);
      },
      onLostPointerCapture: ({ pointerId }) => finish(pointerId),
      onPointerUp: ({ pointerId }) => finish(pointerId),
      // Or the click that follows a tap would land on whatever the press has put under the finger.
      onTouchEnd: (event) => event.cancelable && event.preventDefault(),
      onKeyDown(event) {
        if (event.key !== ' ' && event.key !== 'Enter') return;
        event.preventDefault();
        if (!event.repeat) start('key');
      },
      onKeyUp(event) {
        if (event.key !== ' ' && event.key !== 'Enter') return;
        event.preventDefault();
        finish('key');
      },
      onBlur: () => finish('key'),
      // A screen reader clicks with neither a pointer nor a key.
      onClick({ detail, nativeEvent }) {
        if (detail > 0 || (nativeEvent instanceof PointerEvent && nativeEvent.pointerType)) return;
        start('click');
        finish('click');
      },
    },
  ];
}
