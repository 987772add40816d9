// Opens the app: in Electron where its binary can be had, and otherwise in the browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
import { forkSolver } from '../../jobs/fork.ts';
import { createService, type ServiceSettings } from '../../service/service.ts';
import { startBrowserHost } from '../browser/server.ts';
import { launchedByUs } from '../launcher.ts';
import { PACKAGE_ROOT, SOLVER_ENTRY } from '../layout.ts';

export interface LaunchOptions extends ServiceSettings {
  browser?: boolean;
  /** False to print the browser host's address without opening it. */
  open: boolean;
}

const DOWNLOAD_TIMEOUT = 300_000;
/** A failure this soon means that Electron never got as far as a window. */
const START_WINDOW = 10_000;

/** Importing the `electron` package would start its download with no way to report a failure briefly. */
function findElectron(): { binary: string } | { reason: string } {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { reason: 'there is no display' };
  const folder = attempt(() => dirname(createRequire(import.meta.url).resolve('electron/package.json')));
  if (isFailure(folder)) return { reason: 'its package is not installed' };
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const installed = (): string | undefined => {
    const pathFile = join(folder, 'path.txt');
    const binary = join(
      override ?? join(folder, 'dist'),
      existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron',
    );
    return existsSync(binary) ? binary : undefined;
  };
  if (!installed() && !override) {
    console.error("Downloading Electron's binary, which happens once…");
    spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT });
  }
  const binary = installed();
  return binary
    ? { binary }
    : { reason: override ? `its binary is not in ${override}` : 'its binary could not be downloaded' };
}

/** Resolves when the app has closed; or at once, with the reason, if it cannot start. */
async function runElectron({ db, workers }: ServiceSettings): Promise<string | undefined> {
  const found = findElectron();
  if ('reason' in found) return found.reason;
  const flags = [
    db && `--db=${resolve(db)}`,
    workers && `--workers=${workers}`,
    process.getuid?.() === 0 && '--no-sandbox',
  ];
  const started = Date.now();
  const child = spawn(found.binary, [PACKAGE_ROOT, ...flags.filter((flag) => typeof flag === 'string')], {
    stdio: 'inherit',
    env: { ...process.env, ...launchedByUs(), ELECTRON_RUN_AS_NODE: undefined },
  });
  const [code] = await once(child, 'exit').catch(() => [1]);
  if (code !== 0 && Date.now() - started < START_WINDOW) return 'its binary would not start';
  process.exitCode = code ?? 1;
  return undefined;
}

async function runInBrowser(options: LaunchOptions): Promise<void> {
  const service = createService(forkSolver(SOLVER_ENTRY), options, true);
  service.warmUp();
  const host = await startBrowserHost(service);
  console.log(`Rhoscope is at ${host.url} (Ctrl+C stops it)`);
  if (options.open) {
    const { default: open } = await import('open');
    open(host.url).catch(() => console.error('No browser opened by itself: paste the address into one.'));
  }
  await Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  host.close();
  service.close();
}

export async function launch(options: LaunchOptions): Promise<void> {
  if (!options.browser) {
    const reason = await runElectron(options);
    if (!reason) return;
    console.error(`Opening in the browser, because Electron cannot run here: ${reason}.`);
  }
  await runInBrowser(options);
}
