import { readFileSync } from 'node:fs';
import { app, Menu, nativeImage, Notification, Tray } from 'electron';
import trayIcon from './icons/tray.png?asset';
import { readWindowState, saveWindowState } from './window-state';

const isMac = process.platform === 'darwin';

/** A tray that nothing refers to is collected, and its icon goes with it. */
let tray: Tray | undefined;

/** The page has the menus and their shortcuts. On macOS, copy and paste work only through an Edit menu. */
export function setNativeMenu(): void {
  Menu.setApplicationMenu(isMac ? Menu.buildFromTemplate([{ role: 'appMenu' }, { role: 'editMenu' }]) : null);
}

export function addTray(show: () => void): void {
  // macOS draws an icon at its own size, and the menu bar has room for half of this one's.
  tray = new Tray(nativeImage.createFromBuffer(readFileSync(trayIcon), { scaleFactor: isMac ? 2 : 1 }));
  tray.setToolTip('Wiredeck');
  tray.setContextMenu(
    Menu.buildFromTemplate([
      { label: 'Open Wiredeck', click: show },
      { type: 'separator' },
      { label: 'Quit Wiredeck', click: () => app.quit() },
    ]),
  );
  // On macOS, a click opens the menu.
  if (!isMac) tray.on('click', show);
}

/** Says, the first time only, that closing the window did not stop the decks. */
export function explainTray(): void {
  if (readWindowState().trayExplained || !Notification.isSupported()) return;
  new Notification({
    title: 'Your decks are still running',
    body: 'Open or quit Wiredeck from its tray icon.',
    silent: true,
  }).show();
  saveWindowState({ trayExplained: true });
}
