// What Electron's security checklist asks beyond the window's own settings: no permission, navigation or network.
import { app, protocol, session } from 'electron';
import { readAsset } from '../assets.ts';
import { APP_SCHEME, APP_URL } from './window.ts';

/** The page reloads itself after a restore, and goes nowhere else. */
function stayHome(event: Electron.Event<{ url: string; isMainFrame: boolean }>): void {
  if (event.url !== APP_URL || !event.isMainFrame) event.preventDefault();
}

/** Before the app is ready. */
export function lockDownApp(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: APP_SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', stayHome);
    contents.on('will-navigate', stayHome);
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** After it is ready. */
export function lockDownSession(): void {
  const { defaultSession } = session;
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_contents, permission, decide) => decide(isAllowed(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: /^(https?|wss?|ftp|file):/.test(url) }),
  );
  // The session fetches a dictionary for each language, whatever a window's own setting.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  protocol.handle(APP_SCHEME, async ({ url }) => {
    if (!url.startsWith(APP_URL)) return new Response(null, { status: 404 });
    const { body, ...init } = await readAsset(new URL(url).pathname.slice(1));
    return new Response(body, init);
  });
}
