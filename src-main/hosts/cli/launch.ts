// Opens the app: in Electron where its binary can be had, and otherwise in the browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
import { forkSolver } from '../../jobs/fork.ts';
import { createService, type ServiceSettings } from '../../service/service.ts';
import { startBrowserHost } from '../browser/server.ts';
import { launchedByUs } from '../launcher.ts';
import { PACKAGE_ROOT, SOLVER_ENTRY } from '../layout.ts';
import { findElectron, type Machine } from './electron-binary.ts';

export interface LaunchOptions extends ServiceSettings {
  browser?: boolean;
  downloadElectron?: boolean;
  /** False to print the browser host's address without opening it. */
  open: boolean;
}

/** A failure this soon means that Electron never got as far as a window. */
const START_WINDOW = 10_000;

function thisMachine(): Machine {
  const folder = attempt(() => dirname(createRequire(import.meta.url).resolve('electron/package.json')));
  return {
    platform: process.platform,
    env: process.env,
    folder: isFailure(folder) ? undefined : folder,
    failureFile: join(envPaths('rhoscope', { suffix: '' }).cache, 'electron-download.json'),
  };
}

/** Resolves when the app has closed; or at once, with the reason, if it cannot start. */
async function runElectron({ db, workers, downloadElectron }: LaunchOptions): Promise<string | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'there is no display';
  const found = await findElectron(thisMachine(), downloadElectron);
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
