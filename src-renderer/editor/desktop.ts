import type { DesktopBridge } from '#shared/desktop-bridge';

declare global {
  interface Window {
    wiredeck?: DesktopBridge;
  }
}

/** Absent in a browser. */
export const desktop: DesktopBridge | undefined = window.wiredeck;
