// Finding and downloading Electron's binary. The mirror and the proxy are servers of the test's own, and hold no binary.
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { findElectron } from '../../src-main/hosts/cli/electron-binary.ts';
import { ROOT, scratchPath } from '../support/cli.js';

beforeEach(() => vi.spyOn(console, 'error').mockImplementation(() => {}).mockRestore);

function write(path, text = '') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** With Electron's own installer, and no binary. */
function newMachine(variables = {}) {
  const home = scratchPath(onTestFinished, 'home');
  const folder = join(home, 'electron');
  mkdirSync(folder, { recursive: true });
  for (const name of ['package.json', 'install.js', 'checksums.json'])
    copyFileSync(join(ROOT, 'node_modules', 'electron', name), join(folder, name));
  symlinkSync(join(ROOT, 'node_modules'), join(home, 'node_modules'), 'junction');
  const env = { SystemRoot: process.env.SystemRoot, electron_config_cache: join(home, 'cache'), ...variables };
  return { platform: 'linux', env, folder, failureFile: join(home, 'notes', 'failure.json') };
}

/** It refuses everything: a file with 404, and a tunnel with 407. */
async function startServer() {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.writeHead(404).end();
  }).on('connect', ({ url }, socket) => {
    asked.push(url);
    socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { host: `127.0.0.1:${server.address().port}`, asked };
}

test.each([
  ['win32', 'electron.exe'],
  ['darwin', 'Electron.app/Contents/MacOS/Electron'],
  ['linux', 'electron'],
])('on %s, ELECTRON_OVERRIDE_DIST_PATH holds %s', async (platform, name) => {
  const dist = scratchPath(onTestFinished, 'dist');
  const machine = { ...newMachine({ ELECTRON_OVERRIDE_DIST_PATH: dist }), platform };
  expect(readFileSync(join(machine.folder, 'install.js'), 'utf8')).toContain(`return '${name}';`);
  expect((await findElectron(machine)).reason).toContain(name);
  write(join(dist, name));
  expect(await findElectron(machine)).toEqual({ binary: join(dist, name) });
});

test.each(['HTTPS_PROXY', 'npm_config_https_proxy', 'npm_config_proxy'])(
  'the download goes through the proxy in %s, and gives its refusal',
  async (variable) => {
    const [mirror, proxy] = [await startServer(), await startServer()];
    const machine = newMachine({
      ELECTRON_MIRROR: `https://${mirror.host}/`,
      [variable]: `http://me:secret@${proxy.host}`,
    });
    expect((await findElectron(machine)).reason).toMatch(/could not be downloaded \(.*407.*\)/);
    expect(proxy.asked).toEqual([mirror.host]);
    expect(readFileSync(machine.failureFile, 'utf8')).not.toContain('secret');
  },
);

test('a failed download is tried again only when asked, or when the settings change', async () => {
  const mirror = await startServer();
  const machine = newMachine({ ELECTRON_MIRROR: `http://${mirror.host}/` });
  expect((await findElectron(machine)).reason).toMatch(/downloaded \(Response code 404/);
  expect((await findElectron(machine)).reason).toMatch(/earlier \(Response code 404.*--download-electron/);
  expect(mirror.asked).toHaveLength(1);
  await findElectron(machine, true);
  expect(mirror.asked).toHaveLength(2);
  machine.env.ELECTRON_MIRROR += 'other/';
  await findElectron(machine);
  expect(mirror.asked).toHaveLength(3);
});

test('a download that stopped halfway is not used, and one that works forgets the failure', async () => {
  const machine = newMachine();
  const binary = join(machine.folder, 'dist', 'electron');
  write(binary);
  write(join(machine.folder, 'install.js'), `throw new Error('ENOSPC: no space left on device')`);
  expect((await findElectron(machine)).reason).toContain('(ENOSPC: no space left on device)');
  write(join(machine.folder, 'install.js'), `require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron')`);
  expect(await findElectron(machine, true)).toEqual({ binary });
  expect(existsSync(machine.failureFile)).toBe(false);
});
