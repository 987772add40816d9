// Runs the built Electron entries against the stand-in, plays one scenario, and prints what it saw as JSON.
import { registerHooks } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { REGIME_EXCHANGE } from '../../src-core/requests/examples.ts';
import { SLOW_REQUEST } from '../support/slow-request.js';
import { app, inside } from './stand-in/electron.ts';

const standIn = new URL('stand-in/electron.ts', import.meta.url).href;
registerHooks({ resolve: (name, context, next) => next(name === 'electron' ? standIn : name, context) });

// If the main module waited for `ready` at its top level, this import would never finish.
await import('../../out/main/electron.js');
inside.becomeReady();
await setTimeout();
const [window] = inside.windows;
if (!process.argv.includes('--load=hangs')) await window?.settled;
await setTimeout();
const bridge = window?.webContents.world.rhoscope;
let lastId = 0;
const call = (method, input) => bridge.call(++lastId, { method, input });
const nextUpdate = () => new Promise((resolve) => bridge.onUpdate((id, update) => id === lastId && resolve(update)));

const SCENARIOS = {
  async security() {
    const { webContents } = window;
    const isPrevented = (name, url = 'app://rhoscope/other.html') => {
      let prevented = false;
      webContents.emit(name, { url, isMainFrame: true, preventDefault: () => (prevented = true) });
      return prevented;
    };
    const load = (url) => inside.protocols.get('app')(new Request(url));
    const permitted = ['media', 'openExternal', 'clipboard-read', 'clipboard-sanitized-write'].filter((name) => {
      let isGranted;
      inside.permissionRequest(webContents, name, (answer) => (isGranted = answer));
      return isGranted || inside.permissionCheck(webContents, name);
    });
    const seen = {
      preferences: window.options.webPreferences,
      schemes: inside.schemes,
      policy: (await load('app://rhoscope/')).headers.get('content-security-policy'),
      outside: await Promise.all(
        ['app://rhoscope/..%2fmain/cli.js', 'app://rhoscope/../main/cli.js', 'app://other/'].map(
          async (url) => (await load(url)).status,
        ),
      ),
      prevented: ['will-navigate', 'will-frame-navigate', 'will-attach-webview'].map((name) => isPrevented(name)),
      mayReload: !isPrevented('will-navigate', 'app://rhoscope/'),
      newWindow: webContents.openHandler({ url: 'app://rhoscope/' }),
      permitted,
      spelling: inside.spelling,
      cancelled: ['https://remote.invalid/', 'ws://remote.invalid/', 'file:///any', 'app://rhoscope/'].map((url) => {
        let isCancelled;
        inside.beforeRequest({ url }, ({ cancel }) => (isCancelled = cancel));
        return isCancelled;
      }),
      printed: JSON.parse(Buffer.from(await bridge.printToPdf())),
      exposed: Object.keys(bridge),
      badCalls: [await call('constructor', {}), await call('runs.get', { id: 'one' }), await bridge.call('id', {})],
    };
    webContents.frame = { url: 'app://other/', parent: null };
    const foreign = await call('runs.list', {});
    webContents.frame = { url: 'app://rhoscope/', parent: {} };
    return { ...seen, strangers: [foreign, await call('runs.list', {})] };
  },

  async work() {
    const result = await call('price', REGIME_EXCHANGE);
    const saved = await call('runs.save', { kind: 'price', name: 'Kept', request: REGIME_EXCHANGE, result });
    const cancelling = call('price', SLOW_REQUEST);
    const update = await nextUpdate();
    bridge.cancel(lastId);
    const cancelled = await cancelling;
    const crashing = call('price', SLOW_REQUEST);
    await nextUpdate();
    for (const utility of inside.utilities) utility.kill();
    const crashed = await crashing;
    const exhausting = call('price', SLOW_REQUEST);
    await nextUpdate();
    inside.utilities.at(-1).emit('error', 'FatalError', '', '');
    const exhausted = await exhausting;
    for (const reason of ['crashed', 'crashed']) window.webContents.emit('render-process-gone', {}, { reason });
    const commands = [];
    bridge.onCommand((command) => commands.push(command));
    for (const item of inside.menu.flatMap(({ submenu }) => submenu ?? [])) item.click?.();
    window.state.isMinimized = true;
    app.emit('second-instance');
    const afterSecondStart = { ...window.state, windows: inside.windows.length };
    window.bounds = { x: 40, y: 50, width: 1400, height: 900 };
    window.maximize();
    return {
      result,
      saved,
      update,
      cancelled,
      crashed,
      exhausted,
      reloads: window.webContents.reloads,
      about: inside.about,
      next: await call('price', REGIME_EXCHANGE),
      commands,
      afterSecondStart,
    };
  },

  async restart() {
    const seen = { bounds: { ...window.bounds }, state: window.state, run: await call('runs.get', { id: 1 }) };
    window.bounds.x = 5000;
    return seen;
  },

  async showing() {
    const atFirst = { ...window.state };
    app.emit('second-instance');
    return { atFirst, afterSecondStart: window.state };
  },

  async exports() {
    const seen = {};
    for (const outcome of ['completed', 'cancelled', 'interrupted', 'stalled']) {
      const { state } = await window.webContents.download('book.xlsx', '/reports/monday.xlsx', outcome);
      seen[outcome] = { state, messages: inside.messageBoxes.splice(0) };
    }
    return { ...seen, dialog: inside.saveDialogs[0] };
  },

  async rightClicks() {
    const click = (isEditable, selectionText) => {
      const isSelected = selectionText !== '';
      const editFlags = {
        canCut: isEditable && isSelected,
        canCopy: isSelected,
        canPaste: isEditable,
        canSelectAll: true,
      };
      window.webContents.emit('context-menu', {}, { isEditable, selectionText, editFlags });
      const items = inside.popups.pop()?.filter(({ role }) => role);
      return items ? Object.fromEntries(items.map(({ role, enabled }) => [role, enabled])) : null;
    };
    return {
      field: click(true, ''),
      selectedField: click(true, '100'),
      text: click(false, '7.94'),
      blank: click(false, ''),
    };
  },

  /** Quits before the first solver has spawned, or has no window at all. */
  async nothing() {
    return { windows: inside.windows.length, hasQuit: inside.hasQuit, bounds: window?.bounds };
  },
};

const seen = await SCENARIOS[process.argv[2]]();
window?.close();
if (!inside.hasQuit) app.quit();
// The process ends by itself only if every solver has gone.
console.log(JSON.stringify(seen));
