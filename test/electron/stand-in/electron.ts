// A stand-in for the `electron` module, for where its binary cannot run. Every member is typed by Electron's own
// declarations, and it enforces the rules that the real one does: what must happen before and after `ready`, cloning
// across processes, and a utility process that cannot be killed before it has spawned and exits 0 when it is.
// `--wayland` withholds `ready-to-show`, `--load=fails` and `--load=hangs` spoil the page, and a download can fail.
import { fork, type ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { DownloadItem, type Outcome } from './download-item.ts';

type Invocation = Parameters<Electron.IpcMain['handle']>[1];
type Session = Electron.Session;
type BeforeRequest = Parameters<Electron.WebRequest['onBeforeRequest']>[0];

/** What the app has told Electron, and the levers that a test pulls in Electron's place. */
export const inside = {
  isReady: false,
  hasQuit: false,
  schemes: [] as Electron.CustomScheme[],
  protocols: new Map<string, Parameters<Electron.Protocol['handle']>[1]>(),
  invocations: new Map<string, Invocation>(),
  windows: [] as BrowserWindow[],
  utilities: [] as UtilityProcess[],
  menu: [] as Electron.MenuItemConstructorOptions[],
  popups: [] as Electron.MenuItemConstructorOptions[][],
  saveDialogs: [] as Electron.SaveDialogOptions[],
  messageBoxes: [] as (Electron.MessageBoxOptions & { isModal: boolean })[],
  permissionRequest: null as Parameters<Session['setPermissionRequestHandler']>[0],
  permissionCheck: null as Parameters<Session['setPermissionCheckHandler']>[0],
  about: undefined as Electron.AboutPanelOptionsOptions | undefined,
  beforeRequest: null as BeforeRequest,
  spelling: { isEnabled: true, languages: ['en-US'] },
  /** Electron is ready only once the main module has finished evaluating. */
  becomeReady(): void {
    inside.isReady = true;
    app.emit('ready');
  },
};

function requireReady(wanted: boolean, what: string): void {
  if (inside.isReady !== wanted)
    throw new Error(`${what} can only be used ${wanted ? 'after' : 'before'} the app is ready`);
}

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => new Promise<void>((resolve) => app.once('ready', resolve)),
  requestSingleInstanceLock: () => !process.argv.includes('--second-instance'),
  isPackaged: true,
  setAboutPanelOptions: (options) => void (inside.about = options),
  quit(): void {
    inside.hasQuit = true;
    app.emit('will-quit');
  },
} satisfies Partial<Electron.App>) as EventEmitter & Pick<Electron.App, 'quit'>;

export const protocol: Partial<Electron.Protocol> = {
  registerSchemesAsPrivileged(schemes) {
    requireReady(false, 'registerSchemesAsPrivileged');
    inside.schemes = schemes;
  },
  handle(scheme, handler) {
    requireReady(true, 'protocol.handle');
    inside.protocols.set(scheme, handler);
  },
};

const sessionEvents = new EventEmitter();

export const session = {
  get defaultSession(): Partial<Session> {
    requireReady(true, 'session');
    return {
      on: sessionEvents.on.bind(sessionEvents) as Session['on'],
      setPermissionRequestHandler: (handler) => void (inside.permissionRequest = handler),
      setPermissionCheckHandler: (handler) => void (inside.permissionCheck = handler),
      setSpellCheckerEnabled: (isEnabled) => void (inside.spelling.isEnabled = isEnabled),
      setSpellCheckerLanguages: (languages) => void (inside.spelling.languages = languages),
      webRequest: {
        onBeforeRequest: (listener: BeforeRequest) => void (inside.beforeRequest = listener),
      } as Electron.WebRequest,
    };
  },
};

export const screen: Partial<Electron.Screen> = {
  getAllDisplays() {
    requireReady(true, 'screen');
    return [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } } as Electron.Display];
  },
};

export const Menu: Partial<typeof Electron.Menu> = {
  buildFromTemplate: (template) =>
    ({ items: template, popup: () => void inside.popups.push(template as typeof inside.menu) }) as Electron.Menu,
  setApplicationMenu: (menu) => void (inside.menu = menu?.items as unknown as typeof inside.menu),
};

export const dialog: Partial<Electron.Dialog> = {
  showMessageBox(...args: unknown[]) {
    requireReady(true, 'dialog');
    inside.messageBoxes.push({
      ...(args.at(-1) as Electron.MessageBoxOptions),
      isModal: args[0] instanceof BrowserWindow,
    });
    return Promise.resolve({ response: 0, checkboxChecked: false });
  },
};

export const ipcMain = Object.assign(new EventEmitter(), {
  handle: (channel, listener) => void inside.invocations.set(channel, listener),
} satisfies Partial<Electron.IpcMain>);

class UtilityProcess extends EventEmitter implements Pick<Electron.UtilityProcess, 'pid' | 'kill' | 'postMessage'> {
  pid: number | undefined;
  private readonly child: ChildProcess;

  constructor(entry: string) {
    super();
    this.child = fork(entry, {
      serialization: 'advanced',
      execArgv: ['--import', new URL('parent-port.ts', import.meta.url).href],
    });
    this.child.on('spawn', () =>
      setImmediate(() => {
        this.pid = this.child.pid;
        this.emit('spawn');
      }),
    );
    this.child.on('message', (message) => this.emit('message', message));
    this.child.on('exit', (code) => {
      this.pid = undefined;
      this.emit('exit', code ?? 0);
    });
  }

  kill(): boolean {
    return this.pid !== undefined && this.child.kill();
  }

  postMessage(message: object): void {
    this.child.send(message, () => {});
  }
}

export const utilityProcess: Partial<typeof Electron.UtilityProcess> = {
  fork(entry) {
    requireReady(true, 'utilityProcess.fork');
    inside.utilities.push(new UtilityProcess(entry));
    return inside.utilities.at(-1) as unknown as Electron.UtilityProcess;
  },
};

class WebContents
  extends EventEmitter
  implements Pick<Electron.WebContents, 'send' | 'isDestroyed' | 'setWindowOpenHandler' | 'printToPDF' | 'reload'>
{
  /** The frame that messages come from; a test may change it. */
  frame: Pick<Electron.WebFrameMain, 'url' | 'parent'> = { url: '', parent: null };
  /** The page's globals, as the preload left them. */
  readonly world: Record<string, unknown> = {};
  reloads = 0;
  openHandler?: Parameters<Electron.WebContents['setWindowOpenHandler']>[0];
  private readonly renderer = new EventEmitter();

  send(channel: string, ...args: unknown[]): void {
    this.renderer.emit(channel, { sender: this }, ...structuredClone(args));
  }

  reload(): void {
    this.reloads++;
  }

  isDestroyed(): boolean {
    return false;
  }

  /** There is no page here to print, so the bytes are the options that were asked for. */
  printToPDF(options: Electron.PrintToPDFOptions): Promise<Buffer> {
    return Promise.resolve(Buffer.from(JSON.stringify(options)));
  }

  setWindowOpenHandler(handler: NonNullable<WebContents['openHandler']>): void {
    this.openHandler = handler;
  }

  /** The page clicks a download link, and the user answers the save dialog with `path`. */
  async download(name: string, path: string, outcome: Outcome): Promise<DownloadItem> {
    const item = new DownloadItem(name);
    sessionEvents.emit('will-download', {}, item, this);
    inside.saveDialogs.push({ title: `blob:${this.frame.url}0a1b`, ...item.dialogOptions });
    await item.save(path, outcome);
    return item;
  }

  /** A sandboxed preload is one CommonJS script that can require nothing but Electron. */
  runPreload(path: string): void {
    const event = (): Electron.IpcMainInvokeEvent =>
      ({ sender: this, senderFrame: this.frame }) as unknown as Electron.IpcMainInvokeEvent;
    const ipcRenderer: Partial<Electron.IpcRenderer> = {
      invoke: async (channel, ...args) =>
        structuredClone(await inside.invocations.get(channel)?.(event(), ...structuredClone(args))),
      send: (channel, ...args) => void ipcMain.emit(channel, event(), ...structuredClone(args)),
      on: (channel, listener) => this.renderer.on(channel, listener) as Electron.IpcRenderer,
    };
    const contextBridge: Partial<Electron.ContextBridge> = {
      exposeInMainWorld: (name, api) => void (this.world[name] = api),
    };
    const require = (name: string): object => {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}`);
      return { ipcRenderer, contextBridge };
    };
    runInNewContext(readFileSync(path, 'utf8'), { require, exports: {} });
  }
}

type WindowMethods =
  | 'loadURL'
  | 'show'
  | 'focus'
  | 'maximize'
  | 'isMaximized'
  | 'isMinimized'
  | 'restore'
  | 'getNormalBounds'
  | 'close'
  | 'isDestroyed';

export class BrowserWindow extends EventEmitter implements Pick<Electron.BrowserWindow, WindowMethods> {
  readonly options: Electron.BrowserWindowConstructorOptions;
  readonly webContents = new WebContents();
  state = { isShown: false, isFocused: false, isMaximized: false, isMinimized: false };
  bounds: Electron.Rectangle;

  /** Resolves when the page has loaded, or failed to. */
  settled?: Promise<unknown>;
  private isClosed = false;

  static fromWebContents(contents: WebContents): BrowserWindow | null {
    return inside.windows.find(({ webContents }) => webContents === contents) ?? null;
  }

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    requireReady(true, 'BrowserWindow');
    super();
    const { x = 0, y = 0, width = 800, height = 600 } = options;
    this.options = options;
    this.bounds = { x, y, width, height };
    inside.windows.push(this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  loadURL(url: string): Promise<void> {
    const loading = this.load(url);
    this.settled = Promise.allSettled([loading]);
    return loading;
  }

  private async load(url: string): Promise<void> {
    const response = await inside.protocols.get(new URL(url).protocol.slice(0, -1))?.(new Request(url));
    if (process.argv.includes('--load=hangs')) await new Promise(() => {});
    if (!response?.ok || process.argv.includes('--load=fails')) throw new Error(`${url} did not load`);
    this.webContents.frame = { url, parent: null };
    this.webContents.runPreload(this.options.webPreferences?.preload ?? '');
    this.webContents.emit('did-navigate');
    if (!process.argv.includes('--wayland')) this.emit('ready-to-show');
    this.webContents.emit('did-finish-load');
  }

  close(): void {
    this.emit('close');
    this.isClosed = true;
    this.emit('closed');
    app.emit('window-all-closed');
  }

  show = (): void => void (this.state.isShown = true);
  /** A hidden window cannot take the focus. */
  focus = (): void => void (this.state.isFocused = this.state.isShown);
  isDestroyed = (): boolean => this.isClosed;
  maximize = (): void => void (this.state.isMaximized = true);
  restore = (): void => void (this.state.isMinimized = false);
  isMaximized = (): boolean => this.state.isMaximized;
  isMinimized = (): boolean => this.state.isMinimized;
  getNormalBounds = (): Electron.Rectangle => this.bounds;
}
