// The Electron host. There is no top-level await here: waiting for `ready` at the top of an ES module deadlocks.
import { app, protocol, session, type BrowserWindow } from 'electron';
import { createService } from '../../service/service.ts';
import { readAsset } from '../assets.ts';
import { CHANNELS } from './bridge.ts';
import { serveWindow } from './ipc.ts';
import { installMenu } from './menu.ts';
import { spawnUtilitySolver } from './utility-solver.ts';
import { APP_SCHEME, APP_URL, createWindow } from './window.ts';

function lockDownSession(): void {
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionRequestHandler((_contents, permission, decide) => decide(isAllowed(permission)));
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  protocol.handle(APP_SCHEME, async ({ url }) => {
    if (!url.startsWith(APP_URL)) return new Response(null, { status: 404 });
    const { body, ...init } = await readAsset(new URL(url).pathname.slice(1));
    return new Response(body, init);
  });
}

function start(): void {
  const service = createService(
    spawnUtilitySolver,
    {
      db: app.commandLine.getSwitchValue('db') || undefined,
      workers: Number(app.commandLine.getSwitchValue('workers')) || undefined,
    },
    true,
  );
  service.warmUp();
  lockDownSession();
  const cancelCalls = serveWindow(service);

  let window: BrowserWindow | undefined;
  const show = (): void => {
    if (window) {
      if (window.isMinimized()) window.restore();
      return window.focus();
    }
    window = createWindow(service.store);
    window.webContents.on('did-navigate', cancelCalls);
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
  protocol.registerSchemesAsPrivileged([
    { scheme: APP_SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  void app.whenReady().then(start);
} else app.quit();
