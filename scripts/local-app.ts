// Finds a browser on this machine, and starts the built app's browser host: for the window tests and the benchmark.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';

const BIN = join(import.meta.dirname, '..', 'bin', 'rhoscope.js');
const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'brave-browser',
];
const { env } = process;

export const CHROMIUM: string | undefined = [
  env.RHOSCOPE_TEST_BROWSER ?? '',
  ...(env.PATH ?? '').split(delimiter).flatMap((folder) => COMMANDS.map((name) => join(folder, name))),
  ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ...[env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((folder) =>
    folder
      ? ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].map((path) =>
          join(folder, path),
        )
      : [],
  ),
].find(existsSync);

export interface Host {
  url: string;
  child: ChildProcess;
  stop(): Promise<void>;
  /** What it has written to standard error. */
  errors(): string;
}

export async function startHost(args: string[], variables: NodeJS.ProcessEnv = {}, bin = BIN): Promise<Host> {
  const child = spawn(process.execPath, [bin, '--no-open', ...args], { env: { ...env, ...variables } });
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const exited = once(child, 'exit');
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => Promise.reject(new Error(errors))),
  ]);
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  return { url: /http:\S+/.exec(line)?.[0] ?? '', child, stop, errors: () => errors };
}
