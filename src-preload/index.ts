import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge } from '#shared/desktop-bridge';
import { CHOOSE_FILE, QUIT } from './channels';

const bridge: DesktopBridge = {
  async chooseFile(request) {
    const path: unknown = await ipcRenderer.invoke(CHOOSE_FILE, request);
    return typeof path === 'string' ? path : undefined;
  },
  quit: () => ipcRenderer.send(QUIT),
};

contextBridge.exposeInMainWorld('wiredeck', bridge);
