// Finds Electron's binary, downloading it if need be. Importing the `electron` package would do both, but with no proxy,
// at every start, and with no way to report a failure briefly.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { attempt } from '../../../src-core/domain/failure.ts';

export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  /** The folder of the `electron` package, if that is installed. */
  folder: string | undefined;
  /** Where a failed download is remembered. */
  failureFile: string;
}

const BINARIES: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'electron.exe',
  darwin: 'Electron.app/Contents/MacOS/Electron',
};
const DOWNLOAD_MINUTES = 5;
const failureSchema = z.object({ route: z.string(), error: z.string() });

/** Electron's installer prints only "fetch failed". Loaded before it, this puts the first cause in that error's place. */
const SHOW_CAUSE = `
  const plainFetch = fetch;
  globalThis.fetch = (url, options) =>
    plainFetch(url, options).catch((error) => {
      while (error.cause instanceof Error) error = error.cause;
      throw new Error(new URL(url).host + ': ' + (error.message || error.code));
    });`;

/** The proxy and certificates that the machine or npm is set to use. The installer heeds none of them unasked. */
function networkSettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const httpProxy = env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy || undefined;
  return {
    ELECTRON_GET_USE_PROXY: '1',
    // The line above does nothing if npm skipped the installer's optional `undici` package.
    NODE_USE_ENV_PROXY: '1',
    NODE_USE_SYSTEM_CA: env.NODE_USE_SYSTEM_CA ?? '1',
    NODE_EXTRA_CA_CERTS: env.NODE_EXTRA_CA_CERTS || env.npm_config_cafile || undefined,
    ...bothCases('http_proxy', httpProxy),
    ...bothCases('https_proxy', env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || httpProxy),
    ...bothCases('no_proxy', env.no_proxy || env.NO_PROXY || env.npm_config_noproxy?.replace(/\s+/g, ',')),
  };
}

/** Windows passes on only one of two names that differ in case. */
function bothCases(name: string, value: string | undefined): NodeJS.ProcessEnv {
  return { [name]: value, [name.toUpperCase()]: value };
}

/** Changes when a download might go differently. It is a hash, because a proxy's address may hold a password. */
function routeOf(folder: string, env: NodeJS.ProcessEnv): string {
  const mirror = env.npm_config_electron_mirror || env.ELECTRON_MIRROR;
  const route = [readFileSync(join(folder, 'package.json'), 'utf8'), folder, mirror, networkSettings(env)];
  return createHash('sha256').update(JSON.stringify(route)).digest('hex');
}

/** Resolves with what went wrong, if anything did. */
async function download(folder: string, env: NodeJS.ProcessEnv, isPatient: boolean): Promise<string | undefined> {
  console.error("Downloading Electron's binary, which happens once…");
  const showCause = `data:text/javascript,${encodeURIComponent(SHOW_CAUSE)}`;
  const installer = spawn(process.execPath, ['--no-warnings', '--import', showCause, join(folder, 'install.js')], {
    env: { ...env, ...networkSettings(env) },
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: isPatient ? undefined : DOWNLOAD_MINUTES * 60_000,
  });
  let printed = '';
  installer.stderr.on('data', (chunk) => (printed += chunk));
  const [code] = await once(installer, 'close');
  if (code === 0) return undefined;
  if (installer.killed) return `it took more than ${DOWNLOAD_MINUTES} minutes`;
  return /^\w*Error\b.*?: (.+)/m.exec(printed)?.[1] ?? (printed.trim().split('\n')[0] || 'the installer stopped');
}

/** A download that failed is not tried again until the network settings change, or `isAsked`, which also lifts its time limit. */
export async function findElectron(
  { platform, env, folder, failureFile }: Machine,
  isAsked = false,
): Promise<{ binary: string } | { reason: string }> {
  const name = BINARIES[platform] ?? 'electron';
  const override = env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) {
    const binary = join(override, name);
    return existsSync(binary) ? { binary } : { reason: `its binary is not in ${override} (looked for ${name})` };
  }
  if (!folder) return { reason: 'its package is not installed' };

  const binary = join(folder, 'dist', name);
  // The installer writes path.txt last.
  const isInstalled = (): boolean => existsSync(join(folder, 'path.txt')) && existsSync(binary);
  if (isInstalled()) return { binary };

  const route = routeOf(folder, env);
  const advice = 'Start with --download-electron to try again';
  const earlier = failureSchema.safeParse(attempt(() => JSON.parse(readFileSync(failureFile, 'utf8')))).data;
  if (!isAsked && earlier?.route === route)
    return { reason: `its binary could not be downloaded earlier (${earlier.error}). ${advice}` };

  const error = (await download(folder, env, isAsked)) ?? (isInstalled() ? undefined : `${binary} is missing`);
  attempt(() => {
    if (!error) return rmSync(failureFile, { force: true });
    mkdirSync(dirname(failureFile), { recursive: true });
    writeFileSync(failureFile, JSON.stringify({ route, error }));
  });
  return error ? { reason: `its binary could not be downloaded (${error}). ${advice}` } : { binary };
}
