// Stands in for the `electron` module, and keeps the rules that Electron documents for the calls that we make.
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { runInNewContext } from 'node:vm';

/** What a user would see. Tests read it, and set the `answers` that the user gives to file dialogs. */
export const seen = { dialogs: [], messages: [], outside: [], notifications: [], answers: [] };
export const windows = [];
const paths = {};
const handlers = new Map();
const { WORK_AREAS = '[{"x":0,"y":0,"width":1920,"height":1080}]', PAGE_FAILS } = process.env;

let ready = false;
export let becomeReady;
const whenReady = new Promise((resolve) => (becomeReady = resolve)).then(() => void (ready = true));

function needReady(what) {
  if (!ready) throw new Error(`${what} cannot be used before the app is ready`);
}

/** Emits an event, and says whether it was prevented. */
export function emit(target, name, details = {}, ...args) {
  let prevented = false;
  target.emit(name, { ...details, preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

/** The first instance leaves its process ID in `userData`. A second leaves its data there, and signals. */
function requestSingleInstanceLock(data) {
  const [lock, note] = ['SingletonLock', 'SingletonData'].map((name) => join(app.getPath('userData'), name));
  if (existsSync(lock)) {
    writeFileSync(note, JSON.stringify(data));
    process.kill(Number(readFileSync(lock, 'utf8')), 'SIGUSR2');
    return false;
  }
  writeFileSync(lock, String(process.pid));
  process.on('exit', () => rmSync(lock, { force: true }));
  process.on('SIGUSR2', () =>
    emit(app, 'second-instance', {}, [], '/', JSON.parse(readFileSync(note, 'utf8'))),
  );
  return true;
}

let quitting = false;

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => whenReady,
  getVersion: () => '0.0.0',
  getPath: (name) => paths[name],
  setPath(name, path) {
    if (!isAbsolute(path) || !existsSync(path)) throw new Error(`Failed to set path ${path}`);
    if (ready) throw new Error('Chromium has already chosen its folders');
    paths[name] = path;
  },
  requestSingleInstanceLock,
  quit() {
    quitting = true;
    for (const window of [...windows]) window.close();
    if (windows.length === 0 && !emit(app, 'will-quit')) process.exit(0);
    quitting = false;
  },
  exit: (code) => process.exit(code),
});

export const ipcMain = Object.assign(new EventEmitter(), {
  handle: (channel, handler) => handlers.set(channel, handler),
});

export class BrowserWindow extends EventEmitter {
  static fromWebContents = (contents) => windows.find(({ webContents }) => webContents === contents) ?? null;

  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler) => (this.openHandler = handler),
    openDevTools: () => undefined,
  });

  constructor(options) {
    super();
    needReady('BrowserWindow');
    if (!existsSync(options.icon)) throw new Error(`Failed to load image from path ${options.icon}`);
    const { x = 0, y = 0, width, height } = options;
    Object.assign(this, { options, bounds: { x, y, width, height }, maximized: false, minimized: false });
    windows.push(this);
  }

  async loadURL(url) {
    const response = await fetch(url);
    if (PAGE_FAILS) throw new Error(`${PAGE_FAILS} loading the page`);
    Object.assign(this, { url, html: await response.text() });
  }

  /** Runs the built preload as a sandbox does, for a frame of this window, and gives what the page gets. */
  page(senderFrame = { url: this.url, parent: null }) {
    const page = {};
    const event = { sender: this.webContents, senderFrame };
    const modules = {
      electron: {
        contextBridge: { exposeInMainWorld: (name, api) => (page[name] = api) },
        ipcRenderer: {
          invoke: async (channel, ...args) => handlers.get(channel)(event, ...structuredClone(args)),
          send: (channel, ...args) => ipcMain.emit(channel, event, ...args),
        },
      },
    };
    runInNewContext(readFileSync(this.options.webPreferences.preload, 'utf8'), {
      require: (id) => modules[id],
    });
    return page;
  }

  getNormalBounds = () => this.bounds;
  isMaximized = () => this.maximized;
  isMinimized = () => this.minimized;
  maximize = () => void (this.maximized = true);
  restore = () => void (this.minimized = false);
  show = () => void (this.focused = true);

  close() {
    if (this.hasBeforeUnload && !emit(this.webContents, 'will-prevent-unload')) return;
    if (!emit(this, 'close')) this.destroy();
  }

  destroy() {
    windows.splice(windows.indexOf(this), 1);
    this.emit('closed');
    if (windows.length === 0 && !quitting && !app.emit('window-all-closed')) app.quit();
  }
}

export class Tray extends EventEmitter {
  constructor(image) {
    super();
    needReady('Tray');
    Tray.shown = Object.assign(this, { image });
  }
  setToolTip = (toolTip) => (this.toolTip = toolTip);
  setContextMenu = (menu) => (this.menu = menu);
}

export class Notification {
  static isSupported = () => true;
  constructor({ title }) {
    this.show = () => seen.notifications.push(title);
  }
}

export const Menu = {
  current: 'the default menu',
  buildFromTemplate: (items) => items,
  setApplicationMenu: (menu) => (Menu.current = menu),
};

function answerDialog(kind, parent, options) {
  seen.dialogs.push({ kind, modal: windows.includes(parent), ...options });
  const path = seen.answers.shift();
  return { canceled: !path, filePath: path ?? '', filePaths: path ? [path] : [] };
}

export const dialog = {
  showOpenDialog: async (parent, options) => answerDialog('open', parent, options),
  showSaveDialog: async (parent, options) => answerDialog('save', parent, options),
  async showMessageBox({ message, detail, defaultId = 0 }) {
    seen.messages.push(`${message}: ${detail}`);
    return { response: defaultId };
  },
  showErrorBox(title, content) {
    needReady('A dialog');
    console.log(`[dialog] ${title}: ${content}`);
  },
};

function displays() {
  needReady('screen');
  return JSON.parse(WORK_AREAS).map((workArea) => ({ workArea }));
}

export const permissions = {};
const defaultSession = {
  setPermissionRequestHandler: (handler) => (permissions.request = handler),
  setPermissionCheckHandler: (handler) => (permissions.check = handler),
};

export const session = {
  get defaultSession() {
    needReady('session');
    return defaultSession;
  },
};
export const screen = { getAllDisplays: displays, getPrimaryDisplay: () => displays()[0] };
export const shell = { openExternal: async (url) => void seen.outside.push(url) };
export const nativeTheme = { shouldUseDarkColors: true };
export const nativeImage = {
  createFromBuffer: (png, { scaleFactor }) => ({ width: png.readUInt32BE(16) / scaleFactor }),
};

export default { app, ipcMain, shell };
