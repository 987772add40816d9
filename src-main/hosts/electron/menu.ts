import { app, Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { version } from '../../../package.json';
import type { MenuCommand } from './bridge.ts';

export function installMenu(send: (command: MenuCommand) => void): void {
  const item = (label: string, accelerator: string | undefined, command: MenuCommand): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => send(command),
  });
  const isMac = process.platform === 'darwin';
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('&Save Run…', 'CmdOrCtrl+S', 'save'),
        item('&Back Up and Restore…', undefined, 'backups'),
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        // The roles would undo only typing. The page knows whether that is meant, or the last thing replaced.
        item('&Undo', 'CmdOrCtrl+Z', 'undo'),
        item('&Redo', 'CmdOrCtrl+Shift+Z', 'redo'),
        { type: 'separator' },
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&View',
      submenu: [
        item('&Price', 'CmdOrCtrl+1', 'show-price'),
        item('&Compare', 'CmdOrCtrl+2', 'show-compare'),
        item('C&alibrate', 'CmdOrCtrl+3', 'show-calibrate'),
        item('&Book', 'CmdOrCtrl+4', 'show-book'),
        item('&Validate', 'CmdOrCtrl+5', 'show-validate'),
        item('&History', 'CmdOrCtrl+6', 'show-history'),
        item('&Market', 'CmdOrCtrl+7', 'show-market'),
        { type: 'separator' },
        item('Light or &Dark', 'CmdOrCtrl+Shift+L', 'toggle-theme'),
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    { role: 'help', submenu: [item('&Third-Party Licences', undefined, 'licences'), { role: 'about' }] },
  ];
  // Linux has no defaults.
  app.setAboutPanelOptions({ applicationName: 'Rhoscope', applicationVersion: version });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

/** Electron has no right-click menu of its own. */
export function installContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText, editFlags }) => {
    if (!isEditable && !selectionText) return;
    const copy: MenuItemConstructorOptions = { role: 'copy', enabled: editFlags.canCopy };
    const template: MenuItemConstructorOptions[] = isEditable
      ? [
          { role: 'cut', enabled: editFlags.canCut },
          copy,
          { role: 'paste', enabled: editFlags.canPaste },
          { type: 'separator' },
          { role: 'selectAll', enabled: editFlags.canSelectAll },
        ]
      : [copy];
    Menu.buildFromTemplate(template).popup({ window });
  });
}
