// The one window: sandboxed, isolated, and back where the user left it.
import { app, BrowserWindow, screen, type Rectangle } from 'electron';
import { z } from 'zod';
import { attempt } from '../../../src-core/domain/failure.ts';
import type { Store } from '../../store/store.ts';
import { PRELOAD_ENTRY } from '../layout.ts';

export const APP_SCHEME = 'app';
export const APP_URL = `${APP_SCHEME}://rhoscope/`;

const SETTING = 'window';
const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  isMaximized: z.boolean(),
});

/** The display that the window was on may since have been unplugged. */
function isOnScreen({ x, y, width }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x + width > area.x + 100 && x < area.x + area.width - 100 && y >= area.y - 20 && y < area.y + area.height - 100,
    );
}

export function createWindow(store: Store): BrowserWindow {
  // A database that will not open must not keep the window from showing why.
  const placement = placementSchema.safeParse(attempt(() => store.getSetting(SETTING))).data;
  const window = new BrowserWindow({
    ...(placement && isOnScreen(placement.bounds) ? placement.bounds : { width: 1366, height: 800 }),
    minWidth: 1024,
    minHeight: 640,
    title: 'Rhoscope',
    show: false,
    webPreferences: {
      preload: PRELOAD_ENTRY,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  let isRevealed = false;
  const reveal = (): void => {
    if (isRevealed) return;
    isRevealed = true;
    if (placement?.isMaximized) window.maximize();
    window.show();
  };
  // Under Wayland a hidden window may never be painted, and so never be ready to show.
  window.once('ready-to-show', reveal);
  window.webContents.once('did-finish-load', reveal);
  window.on('close', () =>
    attempt(() => store.setSetting(SETTING, { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() })),
  );
  // A window that stayed hidden could not be closed, and would keep every later start from opening another.
  window.loadURL(APP_URL).catch(() => window.isDestroyed() || reveal());
  return window;
}
