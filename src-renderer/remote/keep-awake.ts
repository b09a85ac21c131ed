/** Browsers offer this only over HTTPS or on the host's own computer, and take it back when the page is hidden. */
export function keepAwake(): void {
  if (!('wakeLock' in navigator)) return;
  const ask = (): void => {
    // A battery saver may refuse, and the remote works all the same.
    if (!document.hidden) navigator.wakeLock.request().catch(() => undefined);
  };
  document.addEventListener('visibilitychange', ask);
  // Safari wants a touch first.
  addEventListener('pointerup', ask, { once: true });
  ask();
}
