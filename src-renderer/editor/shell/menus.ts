import { connectionCommands } from '../commands/connections';
import { editCommands as edit } from '../commands/edit';
import { fileCommands as file, openDeck } from '../commands/file';
import { viewCommands as view } from '../commands/view';
import { desktop } from '../desktop';
import { useHost } from '../state/host';
import type { MenuEntry } from './menu-items';

function recent(): MenuEntry {
  return {
    title: 'Open Recent',
    entries: useHost.getState().recent.map((path) => ({ id: path, title: path, run: () => openDeck(path) })),
  };
}

export const MENUS: Record<string, () => MenuEntry[]> = {
  File: () => [
    file.create,
    file.open,
    recent(),
    file.example,
    '-',
    file.save,
    file.saveAs,
    '-',
    file.toggleRunning,
    file.close,
    ...(desktop ? [file.quit] : []),
  ],
  Edit: () => [
    edit.undo,
    edit.redo,
    '-',
    edit.add,
    edit.disable,
    edit.remove,
    '-',
    edit.selectAll,
    edit.selectNone,
  ],
  View: () => [view.inspector, view.dock, '-', view.zoomIn, view.zoomOut, view.fit, view.fitSelection],
  Connections: connectionCommands,
};

export const contextEntries = (): MenuEntry[] => [edit.add, '-', edit.disable, edit.remove];
