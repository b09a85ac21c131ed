import { useLayout, type DockTab } from '../state/ui';
import { hasSelection, idsOf, onDeck, type Command } from './command';

const ZOOM_STEP = 1.25;

export const showDock = (dockTab: DockTab): void => void useLayout.setState({ dock: true, dockTab });

export const viewCommands = {
  inspector: {
    id: 'view.inspector',
    title: 'Inspector',
    icon: 'PanelRight',
    keys: ['T'],
    run: () => useLayout.setState(({ sidebar }) => ({ sidebar: !sidebar })),
  },
  dock: {
    id: 'view.dock',
    title: 'Dock',
    icon: 'PanelBottom',
    keys: ['Ctrl+J'],
    reach: 'everywhere',
    run: () => useLayout.setState(({ dock }) => ({ dock: !dock })),
  },
  fit: onDeck({
    id: 'view.fit',
    title: 'Zoom to Fit',
    icon: 'Maximize',
    keys: ['Home'],
    reach: 'canvas',
    run: (_current, stage) => stage.fit(),
  }),
  fitSelection: onDeck({
    id: 'view.fitSelection',
    title: 'Zoom to Selection',
    keys: ['.'],
    reach: 'canvas',
    enabled: hasSelection,
    run: (current, stage) => stage.fit(idsOf(current)),
  }),
  zoomIn: onDeck({
    id: 'view.zoomIn',
    title: 'Zoom In',
    icon: 'ZoomIn',
    keys: ['Plus', '='],
    reach: 'canvas',
    run: (_current, stage) => stage.zoomBy(ZOOM_STEP),
  }),
  zoomOut: onDeck({
    id: 'view.zoomOut',
    title: 'Zoom Out',
    icon: 'ZoomOut',
    keys: ['Minus'],
    reach: 'canvas',
    run: (_current, stage) => stage.zoomBy(1 / ZOOM_STEP),
  }),
} satisfies Record<string, Command>;
