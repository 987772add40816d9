// The Electron host. There is no top-level await here: waiting for `ready` at the top of an ES module deadlocks.
import { parseArgs } from 'node:util';
import { app, type BrowserWindow } from 'electron';
import { createService, type ServiceSettings } from '../../service/service.ts';
import { whenLauncherEnds } from '../launcher.ts';
import { CHANNELS } from './bridge.ts';
import { watchDownloads } from './downloads.ts';
import { serveWindow } from './ipc.ts';
import { lockDownApp, lockDownSession } from './lock-down.ts';
import { installContextMenu, installMenu } from './menu.ts';
import { spawnUtilitySolver } from './utility-solver.ts';
import { createWindow } from './window.ts';

const RELOAD_PAUSE = 10_000;

/** The other arguments are Chromium's. */
function settings(): ServiceSettings {
  const options = { db: { type: 'string' }, workers: { type: 'string' } } as const;
  const { db, workers } = parseArgs({ args: process.argv.slice(1), options, strict: false }).values;
  return {
    db: typeof db === 'string' ? db : undefined,
    workers: Math.max(0, Math.floor(Number(workers))) || undefined,
  };
}

function start(): void {
  const service = createService(spawnUtilitySolver, settings(), true);
  service.warmUp();
  lockDownSession();
  watchDownloads();
  const cancelCalls = serveWindow(service);

  let lastReload = 0;
  let window: BrowserWindow | undefined;
  const show = (): void => {
    if (window) {
      if (window.isMinimized()) window.restore();
      window.show();
      return window.focus();
    }
    window = createWindow(service.store);
    installContextMenu(window);
    window.webContents.on('did-navigate', cancelCalls);
    window.webContents.on('render-process-gone', (_event, { reason }) => {
      cancelCalls();
      // The unsaved work is in the database. A page that could not start would only fail again.
      if (['crashed', 'oom', 'killed'].includes(reason) && Date.now() - lastReload > RELOAD_PAUSE) {
        lastReload = Date.now();
        window?.webContents.reload();
      }
    });
    window.on('closed', () => {
      window = undefined;
      cancelCalls();
    });
  };
  installMenu((command) => window?.webContents.send(CHANNELS.command, command));
  show();
  app.on('second-instance', show);
  app.on('activate', show);
  app.on('will-quit', () => service.close());
}

if (app.requestSingleInstanceLock()) {
  lockDownApp();
  whenLauncherEnds(() => app.quit());
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  void app.whenReady().then(start);
} else app.quit();
